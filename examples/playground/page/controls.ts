// The plain controls. Each holds the field that its `name` says.

import { byId } from "./dom";
import { DEFAULTS } from "./link";
import type { Fields } from "./protocol";

type Control = HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement;

const controls: Control[] = [...document.querySelectorAll<Control>("main [name]")];
const MOST: Record<string, number> = { seconds: 3600, megabytes: 2048 };

export function watchControls(changed: (fields: Fields) => void): void {
  for (const control of controls) {
    control.oninput = () => changed({ [control.name]: control.value });
  }
}

export function showControls(fields: Fields): void {
  for (const control of controls) {
    const value = fields[control.name];
    if (
      control instanceof HTMLSelectElement &&
      ![...control.options].some((it) => it.value === value)
    ) {
      control.add(new Option(value, value));
    }
    if (control.value === value) continue;
    control.value = value;
    // A setting that a link has made must not act unseen.
    if (value !== DEFAULTS[control.name]) control.closest("details")?.setAttribute("open", "");
  }
}

export function offerStarts(rules: string[], chosen: string): void {
  const start = byId<HTMLSelectElement>("start");
  const names = [...new Set(["", ...rules, chosen])];
  start.replaceChildren(...names.map((name) => new Option(name || "automatic", name)));
  start.value = chosen;
}

/** The limits as whole numbers within bounds, whatever was typed or linked. */
export function limits(fields: Fields): Fields {
  const within = ([name, most]: [string, number]): [string, string] => {
    const value = Math.ceil(Number(fields[name]));
    return [name, value > 0 ? String(Math.min(value, most)) : DEFAULTS[name]];
  };
  return Object.fromEntries(Object.entries(MOST).map(within));
}
