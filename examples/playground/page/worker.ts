// Runs the engine, one task at a time.

import { answer, initSync } from "built:engine";
import type { Order, Report } from "./protocol";

const MILLISECONDS_BETWEEN_REPORTS: number = 100;
let lastReport: number = 0;

function send(report: Report): void {
  postMessage(report);
}

function reportProgress(fraction: number): void {
  if (performance.now() - lastReport < MILLISECONDS_BETWEEN_REPORTS) return;
  lastReport = performance.now();
  send({ fraction });
}
Object.assign(globalThis, { reportProgress });

function crash(error: unknown): string {
  return /stack|recursion/i.test(String(error))
    ? "This nests more deeply than a browser's stack allows. The command has no such limit."
    : `The engine stopped, perhaps for lack of memory (${error}).`;
}

self.onmessage = ({ data }: MessageEvent<Order>) => {
  try {
    if ("module" in data) return initSync(data);
    lastReport = performance.now();
    send({ answer: JSON.parse(answer(data.task, JSON.stringify(data.fields))), hasCrashed: false });
  } catch (error) {
    send({ answer: { failure: crash(error) }, hasCrashed: true });
  }
};
