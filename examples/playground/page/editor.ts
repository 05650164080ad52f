// An editor for a grammar, with its problems underlined and listed.

import { history, historyKeymap, insertNewline, selectAll } from "@codemirror/commands";
import { type Diagnostic, lintKeymap, setDiagnostics } from "@codemirror/lint";
import { EditorView, type KeyBinding, keymap, lineNumbers, placeholder } from "@codemirror/view";
import { button, element } from "./dom";
import type { Answer, Problem } from "./protocol";

const MOST_LISTED: number = 20;
/** The browser handles the other keys. CodeMirror's own commands would bring its parser along. */
const KEYS: KeyBinding[] = [
  { key: "Enter", run: insertNewline, shift: insertNewline },
  { key: "Mod-a", run: selectAll },
];

export class Editor {
  private readonly view: EditorView;
  private readonly list: HTMLElement = element("div", "problems");
  private readonly account: HTMLElement = element("p", "hint account");
  private isBeingSet: boolean = false;

  constructor(parent: HTMLElement, label: string, changed: (text: string) => void) {
    this.view = new EditorView({
      parent,
      extensions: [
        lineNumbers(),
        history(),
        keymap.of([...KEYS, ...historyKeymap, ...lintKeymap]),
        placeholder("E -> E + E | n"),
        EditorView.lineWrapping,
        EditorView.contentAttributes.of({ "aria-label": label }),
        EditorView.updateListener.of((update) => {
          if (update.docChanged && !this.isBeingSet) changed(update.state.doc.toString());
        }),
      ],
    });
    parent.append(this.list, this.account);
  }

  setText(text: string): void {
    const { doc } = this.view.state;
    if (text === doc.toString()) return;
    this.isBeingSet = true;
    this.view.dispatch({ changes: { from: 0, to: doc.length, insert: text } });
    this.isBeingSet = false;
  }

  /** Shows how the present text was read. */
  annotate({ problems = [], account, failure }: Answer): void {
    if (failure) problems = [{ span: null, severity: "error", message: failure }];
    const marks = problems.flatMap((problem) => this.mark(problem) ?? []);
    this.view.dispatch(setDiagnostics(this.view.state, marks));
    this.list.replaceChildren(...problems.slice(0, MOST_LISTED).map((it) => this.entry(it)));
    if (problems.length > MOST_LISTED) {
      this.list.append(element("p", "hint", `and ${problems.length - MOST_LISTED} more`));
    }
    this.account.textContent = account ?? "";
  }

  private mark({ span, severity, message }: Problem): Diagnostic | null {
    if (!span) return null;
    const [from, to] = span.map((offset) => Math.min(offset, this.view.state.doc.length));
    return { from, to, severity, message };
  }

  private entry(problem: Problem): HTMLElement {
    const entry = element("p", problem.severity, `${problem.severity}: ${problem.message}`);
    const mark = this.mark(problem);
    if (!mark) return entry;
    const visit = (): void => {
      this.view.dispatch({ selection: { anchor: mark.from, head: mark.to }, scrollIntoView: true });
      this.view.focus();
    };
    entry.prepend(button("place", `line ${this.view.state.doc.lineAt(mark.from).number}`, visit));
    return entry;
  }
}
