// The page's fields, and how they are kept: in the address, and in the browser's storage.

import type { Fields } from "./protocol";

export const DEFAULTS: Fields = {
  grammar: "",
  input: "",
  view: "trees",
  notation: "",
  layout: "",
  start: "",
  filters: "",
  first: "",
  other: "",
  goal: "unambiguous",
  table: "",
  seed: "0",
  seconds: "10",
  megabytes: "512",
};

const STORAGE_KEY: string = "ambiparse-playground";
/** Browsers refuse to change the address too often. */
const MILLISECONDS_TO_SETTLE: number = 300;
let timer: number | undefined;

/** Brackets are encoded too, so that the link survives in Markdown and in mail. */
function encode(text: string): string {
  const percent = (c: string): string => `%${c.charCodeAt(0).toString(16).toUpperCase()}`;
  return encodeURIComponent(text.toWellFormed()).replace(/[()'!*]|\.$/g, percent);
}

export function toFragment(fields: Fields): string {
  const isKept = (key: string): boolean =>
    key === "grammar" || key === "input" || fields[key] !== DEFAULTS[key];
  const keys = Object.keys(DEFAULTS).filter(isKept);
  return `#${keys.map((key) => `${key}=${encode(fields[key])}`).join("&")}`;
}

/** A `+` is a plus sign here, and a stray `%` stands for itself. Other keys are passed over. */
export function fromFragment(fragment: string | null): Fields | null {
  const given = new URLSearchParams(fragment?.slice(1).replaceAll("+", "%2B"));
  const known = [...given].filter(([key]) => Object.hasOwn(DEFAULTS, key));
  return known.length > 0 ? { ...DEFAULTS, ...Object.fromEntries(known) } : null;
}

/** Storage can be turned off or full, and the address then has to do. */
function attempt<T>(action: () => T): T | null {
  try {
    return action();
  } catch {
    return null;
  }
}

/** On a reload the tab's own storage comes first, as the address may be a keystroke behind. */
export function restore(): Fields | null {
  const [arrival] = performance.getEntriesByType("navigation") as PerformanceNavigationTiming[];
  const own = arrival?.type === "reload" && attempt(() => sessionStorage.getItem(STORAGE_KEY));
  return (
    fromFragment(own || null) ??
    fromFragment(location.hash) ??
    fromFragment(attempt(() => localStorage.getItem(STORAGE_KEY)))
  );
}

export function keep(fields: Fields): void {
  const fragment = toFragment(fields);
  attempt(() => sessionStorage.setItem(STORAGE_KEY, fragment));
  attempt(() => localStorage.setItem(STORAGE_KEY, fragment));
  clearTimeout(timer);
  const write = (): unknown => attempt(() => history.replaceState(null, "", fragment));
  timer = window.setTimeout(write, MILLISECONDS_TO_SETTLE);
}

/** Lets the browser's Back button return from `after` to `before`. */
export function remember(before: Fields, after: Fields): void {
  attempt(() => {
    history.replaceState(null, "", toFragment(before));
    history.pushState(null, "", toFragment(after));
  });
}
