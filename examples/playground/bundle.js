// Puts the engine, the scripts and the styles into one file. `build` runs this last.

import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { build, transform } from "esbuild";

const OUT = "../../target/playground";
const RENDER = "../../src/render";
/** The scripts of the library's own pages, which the playground runs on the same markup. */
const SCRIPTS = { frame: "page/frame.js", parses: "picture/parses.js", trace: "trace/trace.js" };
const STYLES = [
  "page/palette.css",
  "page/frame.css",
  "picture/tree.css",
  "picture/parses.css",
  "trace/trace.css",
  "analysis/analysis.css",
  "railroad/railroad.css",
  "railroad/rules.css",
];
const PACKAGES = ["@codemirror/view", "crelt", "style-mod", "w3c-keyname"];

/** @param {string} path */
const read = (path) => readFileSync(path, "utf8");

/**
 * @param {string} entry
 * @param {Record<string, string>} modules The text of each `built:NAME` that it imports.
 */
async function script(entry, modules) {
  /** @type {import("esbuild").Plugin} */
  const built = {
    name: "built",
    setup(bundler) {
      bundler.onResolve({ filter: /^built:/ }, ({ path }) => ({ path, namespace: "built" }));
      // The decompressor needs this only outside a browser.
      bundler.onResolve({ filter: /^stream\/web$/ }, () => ({
        path: "built:nothing",
        namespace: "built",
      }));
      // The editor's commands import its parser, which no key here uses.
      bundler.onResolve({ filter: /^@lezer\/common$/ }, () => ({
        path: fileURLToPath(import.meta.resolve("@lezer/common")),
        sideEffects: false,
      }));
      bundler.onLoad({ filter: /./, namespace: "built" }, ({ path }) => ({
        contents: modules[path.slice("built:".length)],
      }));
    },
  };
  const { outputFiles } = await build({
    entryPoints: [entry],
    bundle: true,
    minify: true,
    write: false,
    target: "es2022",
    plugins: [built],
  });
  return outputFiles[0].text;
}

/** @param {string} path */
function packed(path) {
  execFileSync(`${OUT}/cargo/debug/bind`, ["pack", path, `${path}.xz`]);
  return readFileSync(`${path}.xz`, "base64");
}

/** @param {string} text */
const hash = (text) => `'sha256-${createHash("sha256").update(text).digest("base64")}'`;

const marks = read(`${RENDER}/page/marks.js`);
const scripts = Object.entries(SCRIPTS).map(
  ([name, path]) => `export function ${name}() {\n${marks}${read(`${RENDER}/${path}`)}}`,
);
const worker = await script("page/worker.ts", { engine: read(`${OUT}/engine/playground.js`) });
const main = await script("page/main.ts", {
  scripts: scripts.join("\n"),
  worker: `export default ${JSON.stringify(worker)};`,
});
const loader = await script("page/loader.ts", { nothing: "" });
writeFileSync(`${OUT}/engine/main.js`, main);
const css = [...STYLES.map((path) => read(`${RENDER}/${path}`)), read("page/page.css")].join("");
const licences = new Set(PACKAGES.map((name) => read(`node_modules/${name}/LICENSE`)));

/** @type {Record<string, string>} */
const parts = {
  hashes: [loader, main].map(hash).join(" "),
  style: (await transform(css, { loader: "css", minify: true })).code,
  engine: packed(`${OUT}/engine/sorted.wasm`),
  script: packed(`${OUT}/engine/main.js`),
  loader,
  licences: [...licences].join("\n"),
};
const page = read("page/index.html").replace(/\{\{(\w+)\}\}/g, (_, name) => parts[name]);
writeFileSync(`${OUT}/index.html`, page);
const sizes = `${Buffer.byteLength(page)} bytes, ${gzipSync(page).length} compressed`;
console.log(`wrote target/playground/index.html: ${sizes}`);
