// The only script that the page holds as text. It unpacks the page's script, while a copy of it
// unpacks the engine in a worker.

import { XzReadableStream } from "xz-decompress";
import { byId } from "./dom";

declare global {
  var engine: Promise<WebAssembly.Module>;
}

function unpack(base64: string): Response {
  const text = atob(base64);
  const packed = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) packed[at] = text.charCodeAt(at);
  return new Response(new XzReadableStream(new Blob([packed]).stream()));
}

function compileAside(source: string): Promise<WebAssembly.Module> {
  const worker = new Worker(URL.createObjectURL(new Blob([source])));
  worker.postMessage(byId("packed-engine").textContent);
  return new Promise<WebAssembly.Module>((resolve, reject) => {
    worker.onmessage = ({ data }) => (typeof data === "string" ? reject(data) : resolve(data));
    worker.onerror = ({ message }) => reject(message);
  }).finally(() => worker.terminate());
}

async function load(): Promise<void> {
  globalThis.engine = compileAside(document.currentScript?.textContent ?? "");
  const textContent = await unpack(byId("packed-script").textContent ?? "").text();
  document.body.append(Object.assign(document.createElement("script"), { textContent }));
}

if (typeof document === "undefined") {
  self.onmessage = async ({ data }: MessageEvent<string>) =>
    postMessage(await unpack(data).arrayBuffer().then(WebAssembly.compile).catch(String));
} else {
  load().catch((error) => byId("count-remark").append(`The page could not start: ${error}`));
}
