// A lane runs tasks in a worker of its own. New work ends the old, by ending the worker.

import source from "built:worker";
import type { Answer, Fields, Order, Report } from "./protocol";

/** These look at the clock themselves, and are stopped only if they overrun. */
const SEARCHES: string[] = ["verdict", "analyse", "rewrite", "compare", "audit"];

/** To start a worker at once would hold up the one that has just been taken. */
const MILLISECONDS_BEFORE_SPARE: number = 150;

/** Keeps one worker ready, so that work need not wait for one to start. */
export class Workers {
  private readonly url: string = URL.createObjectURL(new Blob([source]));
  private spare: Worker | null = null;

  constructor(private readonly module: WebAssembly.Module) {}

  take(): Worker {
    const worker = this.spare ?? this.start();
    this.spare = null;
    setTimeout(() => {
      this.spare ??= this.start();
    }, MILLISECONDS_BEFORE_SPARE);
    return worker;
  }

  private start(): Worker {
    const worker = new Worker(this.url);
    worker.postMessage({ module: this.module } satisfies Order);
    return worker;
  }
}

export class Lane {
  private worker: Worker | null = null;
  private work: string = "";
  private timer: number | undefined;
  private isBusy: boolean = false;

  /** `area` is marked busy while a task runs, and `bar` shows how far it has got. */
  constructor(
    private readonly workers: Workers,
    private readonly area: HTMLElement,
    private readonly bar: HTMLProgressElement,
  ) {}

  /** Runs the tasks in order, unless the last call asked for the same. A failure ends them. */
  run(tasks: string[], fields: Fields, show: (task: string, answer: Answer) => void): void {
    const work = JSON.stringify([tasks, fields]);
    if (work === this.work) return;
    this.work = work;
    if (this.isBusy) this.discard();
    const from = (index: number): void => {
      this.setBusy(index < tasks.length);
      // Until the first answer comes, what is shown belongs to earlier work.
      this.area.classList.toggle("stale", this.isBusy && index === 0);
      if (!this.isBusy) return;
      this.start(tasks[index], fields, (answer) => {
        show(tasks[index], answer);
        from(answer.failure ? tasks.length : index + 1);
      });
    };
    from(0);
  }

  private start(task: string, fields: Fields, done: (answer: Answer) => void): void {
    this.worker ??= this.workers.take();
    const seconds = Number(fields.seconds);
    const giveUp = (failure: string): void => {
      this.discard();
      done({ failure });
    };
    this.timer = window.setTimeout(
      () => giveUp(`This passed the time limit of ${seconds} s. You can raise it under Limits.`),
      1000 * (SEARCHES.includes(task) ? 1.5 * seconds + 2 : seconds),
    );
    this.bar.removeAttribute("value");
    this.worker.onerror = (event) => giveUp(`The engine could not run: ${event.message}`);
    this.worker.onmessage = ({ data }: MessageEvent<Report>) => {
      if ("fraction" in data) {
        this.bar.value = data.fraction;
        return;
      }
      clearTimeout(this.timer);
      if (data.hasCrashed) this.discard();
      done(data.answer);
    };
    this.worker.postMessage({ task, fields } satisfies Order);
  }

  private discard(): void {
    clearTimeout(this.timer);
    if (this.worker) this.worker.onmessage = null;
    this.worker?.terminate();
    this.worker = null;
  }

  private setBusy(isBusy: boolean): void {
    this.isBusy = isBusy;
    this.area.ariaBusy = String(isBusy);
  }
}
