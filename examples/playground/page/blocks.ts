// Draws the blocks of `engine/block.rs`.

import { parses, trace } from "built:scripts";
import { answerButton, button, element } from "./dom";
import type { Answer, Block, Fields, Success, Switch } from "./protocol";

export interface Actions {
  set(fields: Fields): void;
  flip(key: string): void;
}

function toggle({ key, isChoice, isFirst }: Switch, actions: Actions): HTMLElement {
  const [all, first] = isChoice ? ["++", "+++"] : ["all", "greedy"];
  const made = button("switch", isFirst ? first : all, () => actions.flip(key));
  made.ariaPressed = String(isFirst);
  made.title = `Switch to ${isFirst ? all : first}`;
  made.dataset.switch = key;
  return made;
}

function successes(results: Success[]): HTMLElement {
  const lines = results.flatMap(({ text, isComplete }, index) => [
    index === 0 ? "[ " : "\n, ",
    element("span", isComplete ? "complete" : "partial", text),
  ]);
  return element("pre", "results", ...lines, results.length === 0 ? "[]" : " ]");
}

function markup(html: string): HTMLElement {
  const made = Object.assign(element("div", ""), { innerHTML: html });
  for (const tree of made.querySelectorAll("figure > svg")) {
    const [width, height] = [tree.getAttribute("width"), tree.getAttribute("height")];
    tree.setAttribute("viewBox", `0 0 ${width} ${height}`);
    tree.parentElement?.style.setProperty("--width", `${width}px`);
  }
  return made;
}

function draw(block: Block, actions: Actions): HTMLElement {
  switch (block.kind) {
    case "heading":
      return element("h2", "", block.text);
    case "note":
      return element("p", "hint", block.text);
    case "problem":
      return element("p", "error", block.text);
    case "text":
      return Object.assign(element("pre", "", block.text), { tabIndex: 0 });
    case "markup":
      return markup(block.html);
    case "action":
      return answerButton("action", block.text, () => actions.set(block.fields));
    case "inputs": {
      const choose = (input: string): HTMLElement =>
        answerButton("sentence", input || "ε", () => actions.set({ input }));
      return element("div", "bar", ...block.texts.map(choose));
    }
    case "rules": {
      const piece = (it: string | Switch): Node | string =>
        typeof it === "string" ? it : toggle(it, actions);
      const rules = block.rules.map((rule) => element("div", "", ...rule.map(piece)));
      return element("div", "switches", ...rules);
    }
    case "results":
      return successes(block.results);
  }
}

/** Replaces what `area` holds. If the focus was on a button there, it goes to the one in its place. */
export function show(area: HTMLElement, { failure, blocks = [] }: Answer, actions: Actions): void {
  if (failure) blocks = [{ kind: "problem", text: failure }];
  const buttons = (): HTMLElement[] => [...area.querySelectorAll("button")];
  const focused = buttons().indexOf(document.activeElement as HTMLElement);
  area.replaceChildren(...blocks.map((block) => draw(block, actions)));
  for (const block of blocks) {
    if (block.kind === "markup" && block.script) ({ parses, trace })[block.script]();
  }
  if (focused >= 0) (buttons()[focused] ?? area.parentElement)?.focus({ preventScroll: true });
}
