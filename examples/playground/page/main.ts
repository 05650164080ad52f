// Joins the parts. Every change goes through `set`, which brings the page up to date.

import { frame } from "built:scripts";
import { type Actions, show } from "./blocks";
import { limits, offerStarts, showControls, watchControls } from "./controls";
import { byId } from "./dom";
import { Editor } from "./editor";
import gallery from "./gallery.json";
import { Lane, Workers } from "./lane";
import { DEFAULTS, fromFragment, keep, remember, restore, toFragment } from "./link";
import type { Answer, Fields } from "./protocol";
import { showCount, showVerdict } from "./summary";
import { makeTabs, showTab, viewNamed } from "./tabs";

const GRAMMAR_FIELDS: string[] = ["grammar", "notation", "layout", "start", "filters"];
/** The places of a view's answers. A task that is not named has the first. */
const PLACES: Record<string, string> = { audit: "audit-place", trace: "trace-place" };

let fields: Fields = { ...DEFAULTS, view: "" };
let lanes: Record<"grammar" | "input" | "view", Lane> | null = null;

const editor: Editor = new Editor(byId("grammar"), "Grammar", (grammar) => set({ grammar }));
const second: Editor = new Editor(byId("second"), "Second grammar", (other) => set({ other }));

const actions: Actions = {
  set(changes: Fields): void {
    remember(fields, { ...fields, ...changes });
    set(changes);
  },
  flip(key: string): void {
    const keys = new Set(fields.first.split("\n").filter(Boolean));
    if (!keys.delete(key)) keys.add(key);
    set({ first: [...keys].join("\n") });
  },
};

function clear(...ids: string[]): void {
  for (const id of ids) byId(id).replaceChildren();
}

function set(changes: Fields): void {
  const before = fields;
  fields = { ...fields, ...changes };
  // The editors count a line end as one character, and the engine's offsets must agree.
  for (const name of ["grammar", "other"]) fields[name] = fields[name].replace(/\r\n?/g, "\n");
  keep(fields);
  editor.setText(fields.grammar);
  second.setText(fields.other);
  showControls(fields);
  if (viewNamed(before.view) !== viewNamed(fields.view)) clear("place", ...Object.values(PLACES));
  showTab(viewNamed(fields.view));
  work();
}

function only(names: string[]): Fields {
  const kept = [...GRAMMAR_FIELDS, ...names].map((name) => [name, fields[name].toWellFormed()]);
  return { ...Object.fromEntries(kept), ...limits(fields) };
}

function showOfGrammar(task: string, answer: Answer): void {
  if (task === "read") {
    editor.annotate(answer);
    offerStarts(answer.rules ?? [], fields.start);
  }
  // The verdict on an earlier text must not stand while this one is searched.
  const verdict = task === "read" && !answer.failure ? {} : answer;
  showVerdict(verdict, (input) => actions.set({ input }));
  show(byId("verdict-place"), verdict, actions);
}

function showOfView(task: string, answer: Answer): void {
  if (task === "read-other") second.annotate(answer);
  if (task === "successes") clear(PLACES.audit);
  if (task !== "audit" && answer.failure) clear(PLACES.trace);
  show(byId(PLACES[task] ?? "place"), answer, actions);
}

function work(): void {
  const view = viewNamed(fields.view);
  lanes?.input.run(["count"], only(["input"]), (_, answer) => showCount(answer));
  lanes?.view.run(view.tasks, only(view.fields), showOfView);
  lanes?.grammar.run(["read", "verdict"], only([]), showOfGrammar);
}

function start(module: WebAssembly.Module): void {
  const workers = new Workers(module);
  const lane = (id: string): Lane => new Lane(workers, byId(id), byId(`${id}-progress`));
  lanes = { grammar: lane("verdict-card"), input: lane("count-card"), view: lane("view") };
  work();
}

function example(index: number): Fields {
  const { grammar, fields: others } = gallery[index];
  return { ...DEFAULTS, ...(others as Partial<Fields> as Fields), grammar: grammar.join("\n") };
}

function offerGallery(): void {
  const menu = byId<HTMLSelectElement>("gallery");
  menu.append(...gallery.map(({ title }) => new Option(title)));
  menu.onchange = () => menu.selectedIndex > 0 && actions.set(example(menu.selectedIndex - 1));
  byId("grammar").addEventListener("input", () => {
    menu.selectedIndex = 0;
  });
}

async function copyLink(): Promise<void> {
  const link = new URL(toFragment(fields), location.href).href;
  try {
    await navigator.clipboard.writeText(link);
    byId("copy").textContent = "Copied";
    setTimeout(() => byId("copy").replaceChildren("Copy link"), 1500);
  } catch {
    prompt("The link to this page", link);
  }
}

/** A link inside a view must not change the address, which holds the user's text. */
function followInPlace(event: MouseEvent): void {
  const link = (event.target as Element).closest("a");
  const href = link?.getAttribute("href") ?? link?.getAttribute("xlink:href");
  if (!href?.startsWith("#")) return;
  event.preventDefault();
  const target = byId(href.slice(1));
  target.tabIndex = -1;
  target.focus();
}

engine.then(start, (error) => showCount({ failure: `The engine could not start: ${error}` }));
frame();
makeTabs((view) => set({ view }));
watchControls(set);
offerGallery();
byId("copy").onclick = copyLink;
byId("view").onclick = followInPlace;
addEventListener("hashchange", () => set(fromFragment(location.hash) ?? {}));
set(restore() ?? example(0));
