// Put at the head of a page under test. It acts as a reader would, and reports in an element.
const report = { seen: [], errors: [], fetched: [] };
addEventListener("error", (event) => report.errors.push(String(event.message)), true);

const see = (...values) => report.seen.push(...values);
const shownNow = (selector) =>
  Array.from(document.querySelectorAll(selector)).filter((it) => !it.closest("[hidden]"));
const texts = (selector) => shownNow(selector).map((it) => it.textContent.trim());
const lit = () => shownNow("#input .lit").map((it) => it.textContent).join("");
const hover = (element) => element.dispatchEvent(new MouseEvent("mouseover", { bubbles: true }));
const press = (key) =>
  document.activeElement.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true, cancelable: true }));

function probe(steps) {
  addEventListener("load", () => {
    try {
      steps();
    } catch (error) {
      report.errors.push(String(error));
    }
    report.fetched = performance.getEntriesByType("resource").map((entry) => entry.name);
    const code = (c) => "\\u" + c.charCodeAt(0).toString(16).padStart(4, "0");
    const output = document.body.appendChild(document.createElement("output"));
    output.textContent = JSON.stringify(report).replace(/[<>&]|[^ -~]/g, code);
  });
}
