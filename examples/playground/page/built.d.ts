// The modules that `bundle.js` supplies.

declare module "built:engine" {
  export function initSync(options: { module: WebAssembly.Module }): void;
  export function answer(task: string, fields: string): string;
}

declare module "built:scripts" {
  export function frame(): void;
  export function parses(): void;
  export function trace(): void;
}

declare module "built:worker" {
  const source: string;
  export default source;
}
