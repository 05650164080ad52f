// Drives the built page in headless Chromium. `CHROMIUM` names the program if it is not `chromium`.

import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { chromium } from "playwright-core";

/** @typedef {import("playwright-core").Page} Page */
/** @typedef {Record<string, string>} Fields */

export const ROOT = new URL("../../../", import.meta.url);
export const PAGE = new URL("target/playground/index.html", ROOT);

/** @type {{title: string, grammar: string[], fields: Fields}[]} */
const entries = JSON.parse(readFileSync(new URL("../page/gallery.json", import.meta.url), "utf8"));
/** @type {Fields[]} */
export const GALLERY = entries.map((it) => ({ ...it.fields, grammar: it.grammar.join("\n") }));

export function launch() {
  const name = process.env.CHROMIUM ?? "chromium";
  return chromium.launch({
    executablePath: execFileSync("which", [name], { encoding: "utf8" }).trim(),
    args: ["--disable-gpu", "--disable-quic"],
  });
}

/** @param {Fields} fields */
export function link(fields) {
  const pairs = Object.entries(fields).map(([key, it]) => `${key}=${encodeURIComponent(it)}`);
  return `${PAGE}#${pairs.join("&")}`;
}

/**
 * Waits until no work is under way in these areas.
 * @param {Page} page
 */
export async function settled(page, areas = "#count-card, #verdict-card, #view") {
  const busy = page.locator(`:is(${areas})[aria-busy="true"]`);
  await busy.first().waitFor({ state: "detached", timeout: 120_000 });
}
