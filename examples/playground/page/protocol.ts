// What the page and its workers say to each other. `engine/lib.rs` is the other end.

export type Fields = Record<string, string>;

export interface Switch {
  key: string;
  isChoice: boolean;
  isFirst: boolean;
}

export interface Success {
  text: string;
  isComplete: boolean;
}

export type Block =
  | { kind: "heading" | "note" | "problem" | "text"; text: string }
  | { kind: "markup"; html: string; script: "parses" | "trace" | null }
  | { kind: "action"; text: string; fields: Fields }
  | { kind: "inputs"; texts: string[] }
  | { kind: "rules"; rules: (string | Switch)[][] }
  | { kind: "results"; results: Success[] };

export interface Problem {
  span: [number, number] | null;
  severity: "error" | "warning";
  message: string;
}

/** Each task fills in some of these, or else `failure`. */
export interface Answer {
  failure?: string;
  blocks?: Block[];
  problems?: Problem[];
  account?: string | null;
  rules?: string[];
  count?: string;
  text?: string;
  remark?: string | null;
  verdict?: string;
  isFiltered?: boolean;
  witness?: string | null;
}

export type Order = { module: WebAssembly.Module } | { task: string; fields: Fields };

/** After a crash the worker's memory can't be trusted. */
export type Report = { fraction: number } | { answer: Answer; hasCrashed: boolean };
