// Prints how long the page keeps a user waiting, and writes the README's screenshot if given a path.

import { GALLERY, launch, link, settled } from "./browser.js";

const browser = await launch();
/** @type {{opening: number[], input: number[], grammar: number[]}} */
const times = { opening: [], input: [], grammar: [] };

/** Notes, in the page, when the count and the view's first answer were last painted. */
function watch() {
  let since = 0;
  addEventListener("keydown", (event) => (since = event.timeStamp), true);
  let wasWaiting = true;
  new MutationObserver(() => {
    const isWaiting =
      !document.querySelector("#count[data-count]") ||
      document.querySelector("#count-card.stale, #view.stale");
    if (wasWaiting && !isWaiting) {
      const note = () => (document.body.dataset.waited = String(performance.now() - since));
      requestAnimationFrame(() => setTimeout(note));
    }
    wasWaiting = Boolean(isWaiting);
  }).observe(document, { subtree: true, attributes: true });
}

for (const fields of GALLERY) {
  const page = await browser.newPage();
  await page.addInitScript(watch);
  const waited = async () => {
    await settled(page);
    await page.waitForTimeout(100);
    return Number(await page.getAttribute("body", "data-waited"));
  };
  await page.goto(link(fields));
  times.opening.push(await waited());
  for (const [part, selector] of /** @type {const} */ ([
    ["input", "#text"],
    ["grammar", "#grammar .cm-content"],
  ])) {
    await page.focus(selector);
    await page.keyboard.press("Control+End");
    for (const key of ["Space", "Backspace", "Space", "Backspace"]) {
      await page.keyboard.press(key);
      times[part].push(await waited());
    }
  }
  await page.close();
}
for (const [name, all] of Object.entries(times)) {
  const sorted = all.map(Math.round).sort((a, b) => a - b);
  console.log(`${name}: median ${sorted[sorted.length >> 1]} ms, slowest ${sorted.at(-1)} ms`);
}

if (process.argv[2]) {
  const page = await browser.newPage({ viewport: { width: 1280, height: 640 } });
  await page.goto(link({ ...GALLERY[1], view: "trees" }));
  await settled(page);
  await page.screenshot({ path: process.argv[2] });
}
await browser.close();
