/** Keeps one worker, gives it one job at a time, and replaces it when it cannot go on. */

import type { News } from "../generated/types.ts";
import { loadEngine } from "./engine.ts";
import type { Job, Order, Reply, StopFlag } from "./protocol.ts";

/** A thread pool that has not started by then never will. */
const POOL_TIMEOUT_MILLISECONDS = 15_000;
/** How long a run may take to notice its stop flag before its worker is replaced. */
const STOP_GRACE_MILLISECONDS = 3_000;
/** How long the text of a panic may lag behind the trap that follows it. */
const PANIC_LAG_MILLISECONDS = 100;

class Connection {
  stopFlag: StopFlag = null;
  closed = false;
  /** A panic in the pool leaves the worker blocked for ever, so its text comes by another way. */
  readonly panics = new BroadcastChannel(`eigendrift-${crypto.getRandomValues(new Uint32Array(2)).join()}`);
  readonly #worker = new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });
  #reject?: (error: Error) => void;

  constructor() {
    this.panics.onmessage = ({ data }: MessageEvent<string>) => this.#crash(data);
    this.#worker.onerror = (event) => this.#crash(event.message || "its worker could not be loaded");
  }

  ask(order: Order, onNews?: (news: News) => void): Promise<unknown> {
    return new Promise((resolve, reject) => {
      this.#reject = reject;
      this.#worker.onmessage = ({ data }: MessageEvent<Reply>) => {
        if (data.type === "news") onNews?.(data.news);
        else if (data.type === "answer") resolve(data.value);
        else if (data.fatal) setTimeout(() => this.#crash(data.message), PANIC_LAG_MILLISECONDS);
        else reject(new Error(data.message));
      };
      this.#worker.postMessage(order);
    });
  }

  close(reason = "The worker was ended.") {
    this.closed = true;
    this.#worker.terminate();
    this.panics.close();
    this.#reject?.(new Error(reason));
  }

  #crash(cause: string) {
    this.close(`The solver crashed: ${cause}`);
  }
}

export class Runner {
  /** How many threads compute. It falls to 1 if the pool does not start. */
  threads: number;
  #connection?: Connection;
  #queue: Promise<unknown> = Promise.resolve();

  constructor(threads: number) {
    this.threads = crossOriginIsolated ? threads : 1;
  }

  /** Does `job` after those before it. On `signal` it winds down, which may take a moment. */
  submit(job: Job, signal?: AbortSignal, onNews?: (news: News) => void): Promise<unknown> {
    const turn = this.#queue.then(() => this.#perform(job, signal, onNews));
    this.#queue = turn.catch(() => undefined);
    return turn;
  }

  async #perform(job: Job, signal?: AbortSignal, onNews?: (news: News) => void) {
    signal?.throwIfAborted();
    if (this.#connection?.closed ?? true) this.#connection = undefined;
    const connection = (this.#connection ??= await this.#connect());
    signal?.throwIfAborted();

    // A busy worker reads no messages: set its flag, or end it where memory cannot be shared.
    const { stopFlag } = connection;
    let deadline: number | undefined;
    const interrupt = () => {
      if (stopFlag) Atomics.store(stopFlag, 0, 1);
      deadline = setTimeout(() => connection.close(), stopFlag ? STOP_GRACE_MILLISECONDS : 0);
    };
    if (stopFlag) Atomics.store(stopFlag, 0, 0);
    signal?.addEventListener("abort", interrupt);
    try {
      return await connection.ask(job, onNews);
    } finally {
      signal?.removeEventListener("abort", interrupt);
      clearTimeout(deadline);
    }
  }

  async #connect(): Promise<Connection> {
    const { build } = await loadEngine();
    const { threads } = this;
    const connection = new Connection();
    const deadline =
      threads > 1 ? setTimeout(() => connection.close(), POOL_TIMEOUT_MILLISECONDS) : undefined;
    try {
      const order: Order = { type: "start", build, threads, panicChannel: connection.panics.name };
      connection.stopFlag = (await connection.ask(order)) as StopFlag;
      return connection;
    } catch (error) {
      connection.close();
      if (threads === 1) throw error;
      this.threads = 1;
      return await this.#connect();
    } finally {
      clearTimeout(deadline);
    }
  }
}
