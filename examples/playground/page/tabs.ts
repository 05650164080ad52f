// The row of tabs, and what each one asks the engine for.

import { button, byId } from "./dom";

export interface View {
  name: string;
  title: string;
  /** In the order in which they are run and shown. The verdict's tab shows the summary's. */
  tasks: string[];
  /** The fields that it depends on, besides the grammar's. */
  fields: string[];
}

const VIEWS: View[] = [
  { name: "trees", title: "Trees", tasks: ["trees"], fields: ["input"] },
  { name: "explain", title: "Explanation", tasks: ["explain"], fields: ["input"] },
  { name: "verdict", title: "Verdict", tasks: [], fields: [] },
  {
    name: "successes",
    title: "Successes",
    tasks: ["successes", "trace", "audit"],
    fields: ["input", "first"],
  },
  { name: "analyse", title: "Analyse", tasks: ["analyse"], fields: ["table"] },
  { name: "rewrite", title: "Rewrite", tasks: ["rewrite"], fields: ["goal"] },
  { name: "compare", title: "Compare", tasks: ["read-other", "compare"], fields: ["other"] },
  { name: "sentences", title: "Sentences", tasks: ["sentences"], fields: ["seed"] },
  { name: "railroad", title: "Railroad", tasks: ["railroad"], fields: [] },
];

export function viewNamed(name: string): View {
  return VIEWS.find((view) => view.name === name) ?? VIEWS[0];
}

export function makeTabs(choose: (name: string) => void): void {
  const tabs = VIEWS.map(({ name, title }) =>
    Object.assign(
      button("", title, () => choose(name)),
      { id: `tab-${name}`, role: "tab" },
    ),
  );
  byId("tabs").append(...tabs);
  byId("tabs").onkeydown = (event) => {
    const at = tabs.indexOf(event.target as (typeof tabs)[number]);
    const next = { ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: -1 }[event.key];
    if (next === undefined || event.altKey) return;
    event.preventDefault();
    const tab = tabs[(next + tabs.length) % tabs.length];
    tab.focus();
    tab.click();
  };
}

export function showTab({ name }: View): void {
  for (const view of VIEWS) {
    const tab = byId(`tab-${view.name}`);
    tab.ariaSelected = String(view.name === name);
    tab.tabIndex = view.name === name ? 0 : -1;
  }
  byId("view").setAttribute("aria-labelledby", `tab-${name}`);
  for (const part of document.querySelectorAll<HTMLElement>("[data-view]")) {
    part.hidden = part.dataset.view !== name;
  }
}
