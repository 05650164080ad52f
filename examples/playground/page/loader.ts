// The only script that the page holds as text. It unpacks the rest, and starts it.

import { XzReadableStream } from "xz-decompress";
import { byId } from "./dom";

declare global {
  var engine: Promise<WebAssembly.Module>;
}

function unpack(id: string): Response {
  const text = atob(byId(id).textContent ?? "");
  const packed = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) packed[at] = text.charCodeAt(at);
  return new Response(new XzReadableStream(new Blob([packed]).stream()));
}

async function load(): Promise<void> {
  const textContent = await unpack("packed-script").text();
  globalThis.engine = unpack("packed-engine").arrayBuffer().then(WebAssembly.compile);
  document.body.append(Object.assign(document.createElement("script"), { textContent }));
}

load().catch((error) => byId("count-remark").append(`The page could not start: ${error}`));
