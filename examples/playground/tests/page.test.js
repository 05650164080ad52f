import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { after, test } from "node:test";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { GALLERY, launch, link, PAGE, ROOT, settled } from "./browser.js";

/** @typedef {import("./browser.js").Page} Page */
/** @typedef {import("./browser.js").Fields} Fields */

const MINUS = 'e = e "-" e | "0".."9" .';
const VIEWS = "trees explain verdict successes analyse rewrite compare sentences railroad".split(
  " ",
);
const COMMAND = process.env.AMBIPARSE ?? fileURLToPath(new URL("target/debug/ambiparse", ROOT));
const DATA = new URL("../shared/data/", ROOT);
const browser = await launch();
const folder = mkdtempSync(`${tmpdir()}/playground-`);
after(() => Promise.all([browser.close(), rmSync(folder, { recursive: true })]));

/**
 * Opens the page and runs `steps`. It must raise no error, and ask for nothing else.
 * @param {string} address
 * @param {(page: Page) => Promise<void>} steps
 * @param {import("playwright-core").BrowserContextOptions} options
 */
async function visit(address, steps, options = {}) {
  const page = await browser.newPage(options);
  /** @type {string[]} */
  const faults = [];
  page.on("pageerror", (error) => faults.push(String(error)));
  page.on("console", (it) => it.type() === "error" && faults.push(it.text()));
  page.on("request", (it) => {
    if (!it.isNavigationRequest() && !it.url().startsWith("blob:")) faults.push(it.url());
  });
  await page.goto(address);
  await steps(page);
  await page.close();
  assert.deepEqual(faults, []);
}

/** @param {Page} page @param {string} selector */
async function text(page, selector) {
  await settled(page);
  return page.locator(selector).first().innerText();
}

/** @param {Page} page @param {string} name */
const press = (page, name) => page.getByRole("button", { name }).first().click();

/** @param {Page} page @param {Fields} fields */
async function go(page, fields) {
  await page.evaluate(
    (href) =>
      new Promise((changed) => {
        addEventListener("hashchange", changed, { once: true });
        location.href = href;
      }).then(() => {}),
    link(fields),
  );
  await settled(page);
}

/** @param {Fields} fields @param {string} name @param {string[]} rest */
function command(fields, name, ...rest) {
  writeFileSync(`${folder}/grammar`, fields.grammar);
  const layout = fields.layout ? ["--layout", fields.layout] : [];
  const run = spawnSync(COMMAND, [name, `${folder}/grammar`, ...layout, ...rest]);
  assert.ifError(run.error);
  return String(run.stdout).split("\n")[0];
}

/** @param {Fields[]} cases */
function agreeWithTheCommand(cases) {
  return visit(link({ grammar: MINUS }), async (page) => {
    for (const fields of cases) {
      await go(page, { ...fields, seconds: "30" });
      if ((await text(page, "#grammar")).includes("small build leaves out")) {
        assert.match(
          command(fields, "check", "--format", "json"),
          /"notation":"(antlr|lark|nearley|menhir)"/,
        );
        continue;
      }
      const count = await page.locator("#count").getAttribute("data-count");
      const verdict = await page.locator("#verdict").getAttribute("data-verdict");
      const theirs = command(fields, "check", "--timeout", "30");
      const expected = [command(fields, "count", "--", fields.input ?? ""), theirs];
      assert.deepEqual([count, verdict], expected, fields.grammar);
    }
  });
}

/** @param {string} name @returns {Record<string, unknown>[]} */
const records = (name) =>
  readFileSync(new URL(name, DATA), "utf8")
    .trim()
    .split("\n")
    .map((it) => JSON.parse(it));

test("the page is under a megabyte compressed, and names no folder of this machine", () => {
  const page = readFileSync(PAGE);
  assert.ok(gzipSync(page).length < 1_000_000);
  const engine = readFileSync(new URL("engine/sorted.wasm", PAGE), "latin1");
  assert.ok(!engine.includes(fileURLToPath(ROOT)));
});

test("the gallery's counts and verdicts are the command's", () => agreeWithTheCommand(GALLERY));

test("so are those of grammars as people typed them, or the notation is refused", {
  skip: !existsSync(DATA),
}, () => {
  const plain = records("as-typed.jsonl").filter((it) => it.verdict || it.count);
  const cases = plain.map((it) => ({ grammar: String(it.grammar), input: String(it.input ?? "") }));
  assert.ok(cases.length > 20);
  return agreeWithTheCommand(cases);
});

test("each link of the manual opens with a count", () => {
  const pages = readdirSync(new URL("docs", ROOT), { recursive: true, encoding: "utf8" });
  const texts = pages.filter((it) => it.endsWith(".md")).map((it) => new URL(`docs/${it}`, ROOT));
  const links = texts.flatMap(
    (it) => readFileSync(it, "utf8").match(/#grammar=[^)\s`]*%[^)\s`]*/g) ?? [],
  );
  assert.ok(links.length > 0);
  return visit(String(PAGE), async (page) => {
    for (const fragment of links) {
      await go(page, Object.fromEntries(new URLSearchParams(fragment.slice(1))));
      assert.match(await text(page, "#count"), /parse/, fragment);
      assert.equal(await page.locator("#view .error").count(), 0, fragment);
    }
  });
});

test("every view of every example shows something, at a phone's width too", () =>
  visit(
    String(PAGE),
    async (page) => {
      for (const [index, fields] of GALLERY.entries()) {
        await page.selectOption("#gallery", { index: index + 1 });
        assert.equal(await page.inputValue("#text"), fields.input);
        for (const view of VIEWS) {
          await page.click(`#tab-${view}`);
          // A search may run to its time limit, and the next tab then stops it.
          if (view === "rewrite" && fields.view !== view) continue;
          const place = view === "verdict" ? "#verdict-place" : "#place";
          assert.doesNotMatch(await text(page, place), /^$|engine stopped/, `${index} ${view}`);
          assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
        }
      }
    },
    { viewport: { width: 360, height: 740 } },
  ));

test("it works from a static host", async () => {
  const server = createServer((_, response) => {
    response.writeHead(200, { "content-type": "text/html" }).end(readFileSync(PAGE));
  });
  await new Promise((ready) => server.listen(0, "127.0.0.1", () => ready(null)));
  const { port } = /** @type {import("node:net").AddressInfo} */ (server.address());
  await visit(`http://127.0.0.1:${port}/`, async (page) => {
    assert.equal(await text(page, "#count"), "2 parses");
  }).finally(() => server.close());
});

test("results follow the keys, and the text survives a reload at once", () =>
  visit(link({ grammar: MINUS, input: "9-5-3" }), async (page) => {
    await page.locator("#text").press("End");
    await page.keyboard.type("-1");
    await page.reload();
    assert.equal(await text(page, "#count"), "5 parses");
    assert.equal(await page.locator("figure:visible").count(), 2);
    await page.goto(String(PAGE));
    assert.equal(await page.inputValue("#text"), "9-5-3-1");
  }));

test("the editor takes typing, line ends, deleting and undoing", () =>
  visit(link({ grammar: MINUS, input: "ab" }), async (page) => {
    await page.locator("#grammar .cm-content").press("Control+a");
    await page.keyboard.type("S -> a Tx\nT -> b");
    for (const key of ["ArrowUp", "End", "Backspace"]) await page.keyboard.press(key);
    assert.equal(await text(page, "#grammar .cm-content"), "S -> a T\nT -> b");
    assert.equal(await text(page, "#count"), "1 parse");
    await page.keyboard.press("Control+z");
    assert.equal(await text(page, "#count"), "0 parses");
  }));

test("a link's plus sign, percent sign and line ends stay what they are", async () => {
  await visit(`${PAGE}#grammar=e+=+e+%22+%22+e&input=1+100%`, async (page) => {
    assert.equal(await page.inputValue("#text"), "1+100%");
  });
  await visit(link({ grammar: "s = %x61 CRLF\r\n", input: "a\r\n" }), async (page) => {
    assert.equal(await text(page, "#count"), "1 parse");
  });
});

test("a link's text stays text in every view", () => {
  const hostile = "</main></script><img src=x onerror=alert(1)>{{script}}";
  const grammar = `s = s s | '${hostile}' | "é😀" .`;
  const fields = { grammar, other: `s = '${hostile}' .`, input: hostile.repeat(3) };
  return visit(link({ ...fields, layout: "exact", table: "LR(0)" }), async (page) => {
    assert.equal(await text(page, "#count"), "2 parses");
    for (const view of VIEWS) {
      await page.click(`#tab-${view}`);
      await settled(page);
      assert.equal(await page.locator("main img[src], main script").count(), 0, view);
    }
    for (const key of ["notation", "layout", "start", "filters", "view", "goal", "seconds"]) {
      await go(page, { ...fields, [key]: hostile });
      assert.equal(await page.locator("main img[src], main script").count(), 0, key);
    }
  });
});

test("errors and warnings are underlined where they are, and the reading is shown", () =>
  visit(link({ grammar: 's = "😀" expresion .\nexpression = "x" .' }), async (page) => {
    await settled(page);
    assert.ok((await page.locator(".cm-lintRange-warning").allInnerTexts()).includes("expresion"));
    assert.match(await text(page, ".account"), /notation wirth/);
    await go(page, { grammar: 's = "😀" ) "b" .', notation: "wirth" });
    assert.equal(await text(page, ".cm-lintRange-error"), ")");
    assert.deepEqual(
      [await text(page, "#count"), await text(page, "#verdict")],
      ["no count", "no verdict"],
    );
  }));

test("the witness becomes the input, and the remedy leaves one parse", () =>
  visit(link({ grammar: MINUS, view: "explain" }), async (page) => {
    await page.click("#verdict-remark button");
    assert.equal(await text(page, "#count"), "2 parses");
    await press(page, "Apply the remedy");
    assert.deepEqual(
      [await text(page, "#count"), await text(page, "#verdict")],
      ["1 parse", "unambiguous"],
    );
    await page.goBack();
    await page.getByText("2 parses", { exact: true }).waitFor();
    await press(page, "Build it into the rules");
    await press(page, "Use this grammar");
    assert.deepEqual(
      [await text(page, "#verdict"), await page.inputValue("#filters")],
      ["unambiguous", ""],
    );
  }));

test("a button does nothing once its answer belongs to earlier text", () =>
  visit(link({ grammar: MINUS, input: "9-5-3", view: "explain" }), async (page) => {
    await settled(page);
    await page.evaluate(() => {
      const input = /** @type {HTMLTextAreaElement} */ (document.querySelector("#text"));
      input.value = "9";
      input.dispatchEvent(new Event("input"));
      /** @type {HTMLElement} */ (document.querySelector("#place .action")).click();
    });
    assert.equal(await page.inputValue("#filters"), "");
  }));

test("a second remedy does not repeat a level", () =>
  visit(link({ ...GALLERY[1], filters: '--left "*"' }), async (page) => {
    await press(page, "Apply the remedy");
    assert.equal(await page.inputValue("#filters"), '--left "+" --left "*"');
    assert.match(await text(page, "#verdict-card"), /With the filters, it is\s+unambiguous/);
  }));

test("the remedy for a yacc file is put into its text", () =>
  visit(link(GALLERY.find((it) => it.grammar.includes("%%")) ?? {}), async (page) => {
    await press(page, "Apply the remedy");
    assert.equal(await text(page, "#count"), "1 parse");
    assert.match(await text(page, "#grammar .cm-content"), /%left '\+'\n%left '\*'/);
  }));

test("a switch changes the list, the audit and the Rust, by keyboard", () =>
  visit(link({ grammar: 's = "a" | "ab" .', input: "ab", layout: "exact" }), async (page) => {
    await page.focus("#tab-trees");
    for (const _ of [1, 2, 3]) await page.keyboard.press("ArrowRight");
    assert.equal(await text(page, ".results"), '[ ("[s a]", "b")\n, ("[s ab]", "") ]');
    assert.match(await text(page, "#audit-place"), /clean/);
    await page.keyboard.press("Tab");
    await page.keyboard.press("Enter");
    assert.equal(await text(page, ".results"), '[ ("[s a]", "b") ]');
    assert.equal(await text(page, ":focus"), "+++");
    assert.match(await text(page, "#audit-place"), /lost: "ab".*\n.*the `\+\+\+` in `s`/);
    assert.match(await text(page, "#trace-place > pre"), /string\("a"\)\s+\| string\("ab"\)/);
    await page.keyboard.press("End");
    assert.match(await text(page, "#status"), /returns 1 result/);
  }));

test("the list of successes has a complete result for each parse, on the gallery too", () =>
  visit(String(PAGE), async (page) => {
    const long = { grammar: MINUS, input: "1-2-3-4-5-6-7-8-9" };
    const listed = GALLERY.filter((it) => !/ε|%%|sum = sum/.test(it.grammar));
    for (const fields of [long, ...listed]) {
      await go(page, { ...fields, view: "successes", first: "" });
      const count = await page.locator("#count").getAttribute("data-count");
      assert.match(await text(page, "#place"), new RegExp(`, ${count} with no input left`));
      assert.doesNotMatch(await text(page, "#audit-place"), /met a limit/, fields.grammar);
    }
  }));

test("a hopeless input gets a limit's message, and a keystroke ends the work on it", () => {
  const fields = { grammar: 's = s s s | s s | "b" .', input: "b".repeat(20_000) };
  return visit(link({ ...fields, seconds: "1" }), async (page) => {
    assert.match(await text(page, "#count-remark"), /limit/);
    await page.fill("[name=seconds]", "3600");
    await page.locator("#count-card progress").waitFor();
    await page.fill("#text", "bbb");
    assert.equal(await text(page, "#count"), "3 parses");
  });
});

test("deep nesting is counted, and then explained or drawn, and the page goes on", () => {
  const input = `${"(".repeat(50_000)}${")".repeat(50_000)}`;
  return visit(link({ grammar: 's = "(" s ")" | .', input }), async (page) => {
    assert.equal(await text(page, "#count"), "1 parse");
    assert.match(await text(page, "#place"), /draws at most|browser's stack/);
    await page.click("#tab-successes");
    assert.match(
      await text(page, "#place"),
      /limit|more than 20000|browser's stack|1 with no input left/,
    );
    await page.fill("#text", "()");
    assert.match(await text(page, "#place"), /2 results/);
  });
});

test("the colours follow the system, and the button reverses them", () =>
  visit(
    String(PAGE),
    async (page) => {
      const paper = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
      assert.equal(await paper(), "rgb(20, 24, 29)");
      await press(page, "Light or dark");
      assert.equal(await paper(), "rgb(255, 255, 255)");
    },
    { colorScheme: "dark" },
  ));
