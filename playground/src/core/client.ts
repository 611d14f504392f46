// The page's end of a worker: a queue of questions, and a new worker whenever the old one is stuck.

import type { Questions, Reply, Subject } from "./protocol";

const TIME_LIMIT_MS = 15_000;

/** An answer that nobody wants any more gets this long, since a new worker starts with no cache. */
const GRACE_MS = 500;

/** The text has changed since the question was asked. */
export class Overtaken extends Error {}

interface Job {
  request: string;
  signal: AbortSignal;
  resolve: (answer: unknown) => void;
  reject: (error: Error) => void;
}

export async function loadModule(): Promise<WebAssembly.Module> {
  try {
    const response = await fetch("core.wasm");
    if (!response.ok) throw new Error(`status ${response.status}`);
    return await WebAssembly.compile(await response.arrayBuffer());
  } catch (cause) {
    throw new Error(`polar could not be loaded (${String(cause)}); reload to try again`, { cause });
  }
}

export class Core {
  private worker: Worker | undefined;
  private readonly waiting: Job[] = [];
  private isBusy = false;

  constructor(private readonly module: Promise<WebAssembly.Module>) {}

  /** Fails with `Overtaken` once `signal` is aborted, so an answer is never out of date. */
  ask<Kind extends keyof Questions>(
    kind: Kind,
    details: Questions[Kind][0],
    { files, cursor }: Subject,
    signal: AbortSignal,
  ): Promise<Questions[Kind][1]> {
    // Rust takes no half of a surrogate pair. Its replacement is as long, so offsets still hold.
    const request = JSON.stringify({ files, cursor, question: { [kind]: details } }, (_, value) =>
      typeof value === "string" ? value.toWellFormed() : (value as unknown),
    );
    return new Promise((resolve, reject) => {
      this.waiting.push({ request, signal, resolve: resolve as Job["resolve"], reject });
      void this.work();
    });
  }

  private async work(): Promise<void> {
    if (this.isBusy) return;
    this.isBusy = true;
    for (let job; (job = this.waiting.shift()); ) {
      const reply = await this.run(job).catch((error: Error) => ({ failure: error.message }));
      if (job.signal.aborted) job.reject(new Overtaken());
      else if ("failure" in reply) job.reject(new Error(reply.failure));
      else job.resolve(reply.answer);
    }
    this.isBusy = false;
  }

  private async run({ request, signal }: Job): Promise<Reply> {
    const module = await this.module;
    if (signal.aborted) throw new Overtaken();
    if (!this.worker) {
      this.worker = new Worker("worker.js");
      this.worker.postMessage(module);
    }
    const worker = this.worker;
    return new Promise((resolve) => {
      const finish = (reply: Reply): void => {
        clearInterval(watchdog);
        resolve(reply);
      };
      const giveUp = (failure: string): void => {
        worker.terminate();
        this.worker = undefined;
        finish({ failure });
      };
      let waited = 0;
      const watchdog = setInterval(() => {
        waited += GRACE_MS;
        if (signal.aborted || waited >= TIME_LIMIT_MS) {
          giveUp(`polar was stopped after ${TIME_LIMIT_MS / 1000} seconds; the program may loop`);
        }
      }, GRACE_MS);
      worker.onmessage = ({ data }: MessageEvent<Reply>) => finish(data);
      worker.onerror = (event) => giveUp(`polar's worker failed: ${event.message ?? "not loaded"}`);
      worker.postMessage(request);
    });
  }
}
