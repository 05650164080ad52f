// The two answers that are always in view: the input's count, and the grammar's verdict.

import { answerButton, byId } from "./dom";
import type { Answer } from "./protocol";

export function showCount({ count, text, remark, failure }: Answer): void {
  byId("count").textContent = text ?? "no count";
  byId("count").dataset.count = count ?? "";
  byId("count-remark").textContent = failure ?? remark ?? "";
}

export function showVerdict(
  { verdict, witness, failure, isFiltered }: Answer,
  use: (input: string) => void,
): void {
  byId("verdict").textContent = verdict ?? "no verdict";
  byId("verdict").dataset.verdict = verdict ?? "";
  byId("verdict-subject").textContent = isFiltered ? "With the filters, it is" : "The grammar is";
  const remark = byId("verdict-remark");
  if (typeof witness === "string") {
    const choose = answerButton("sentence", witness || "ε", () => use(witness));
    choose.title = "Make this the input";
    remark.replaceChildren("witness: ", choose);
  } else {
    remark.textContent = failure ?? (verdict ? "See the Verdict tab." : "");
  }
}
