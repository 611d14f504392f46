// Runs the core. The first message is its compiled module, and each later one is a request.

import type { Reply } from "./protocol";

interface Exports {
  memory: WebAssembly.Memory;
  reserve(length: number): number;
  respond(): void;
  reply_start(): number;
  reply_length(): number;
}

/** An instance never gives memory back, so one that has grown past this is replaced. */
const MOST_BYTES = 256 << 20;

let module: WebAssembly.Module;
let instance: Exports | undefined;

function readReply(core: Exports): string {
  const [start, length] = [core.reply_start() >>> 0, core.reply_length() >>> 0];
  return new TextDecoder().decode(new Uint8Array(core.memory.buffer, start, length));
}

function explain(error: unknown, core: Exports | undefined): string {
  // Firefox calls a full stack an `InternalError`, and the other browsers a `RangeError`.
  if (error instanceof Error && /call stack|recursion/i.test(error.message)) {
    return "the program is nested more deeply than this browser's stack allows";
  }
  const panic = core && error instanceof WebAssembly.RuntimeError ? readReply(core) : "";
  return `polar crashed: ${panic || String(error)}`;
}

function respond(request: string): Reply {
  try {
    instance ??= new WebAssembly.Instance(module).exports as unknown as Exports;
    const bytes = new TextEncoder().encode(request);
    const start = instance.reserve(bytes.length) >>> 0;
    new Uint8Array(instance.memory.buffer).set(bytes, start);
    instance.respond();
    const reply = JSON.parse(readReply(instance)) as Reply;
    if (instance.memory.buffer.byteLength > MOST_BYTES) instance = undefined;
    return reply;
  } catch (error) {
    const broken = instance;
    instance = undefined;
    return { failure: explain(error, broken) };
  }
}

onmessage = ({ data }: MessageEvent<WebAssembly.Module | string>) => {
  if (typeof data === "string") postMessage(respond(data));
  else module = data;
};
