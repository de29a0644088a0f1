/** Keeps one worker, gives it one job at a time, and replaces it when it cannot go on. */

import { Connection } from "./connection.ts";
import { loadEngine } from "./engine.ts";
import { canShareMemory, isStaleMemory, messageOf, OUT_OF_MEMORY } from "./faults.ts";
import { type Build, MEMORY } from "./instance.ts";
import type { Job } from "./protocol.ts";
import type { RunUpdate } from "./types.ts";

/** A thread pool that has not started by then never will. */
const POOL_TIMEOUT_MILLISECONDS = 15_000;
/** How long a run may take to notice its stop flag before its worker is replaced. */
const STOP_GRACE_MILLISECONDS = 3_000;

/** Whether `job` is a long run, which would waste too much if it had to begin again with more memory. */
async function isLarge(job: Job): Promise<boolean> {
  const { bindings } = await loadEngine();
  return job.type === "solve" && bindings.expenses(job.model, JSON.stringify(job.settings)) !== "[]";
}

export class Runner {
  /** How many threads compute. It falls to 1 if the pool does not start, or does not work. */
  threads: number;
  /** How many were asked for. */
  readonly wanted: number;
  readonly #loadBuild: () => Promise<Build>;
  #megabytes = MEMORY.usual;
  #connection?: Connection;
  #queue: Promise<unknown> = Promise.resolve();

  constructor(threads: number, loadBuild: () => Promise<Build>) {
    this.#loadBuild = loadBuild;
    this.wanted = threads;
    this.threads = canShareMemory() ? threads : 1;
  }

  /** Runs `job` after those before it. `signal` stops it, which may take a moment. */
  submit(job: Job, signal?: AbortSignal, onNews?: (news: RunUpdate) => void): Promise<unknown> {
    const turn = this.#queue.then(() => this.#perform(job, signal, onNews));
    this.#queue = turn.catch(() => undefined);
    return turn;
  }

  /** Starts the worker ahead of its first job. That job reports any failure. */
  prepare() {
    this.#queue = this.#queue
      .then(async () => (this.#connection ??= await this.#connect()))
      .catch(() => undefined);
  }

  /** A job begins again, news and all, if another kind of worker may do better. */
  async #perform(job: Job, signal?: AbortSignal, onNews?: (news: RunUpdate) => void) {
    for (;;) {
      try {
        return await this.#attempt(job, signal, onNews);
      } catch (error) {
        const message = messageOf(error);
        if (message === OUT_OF_MEMORY && this.#megabytes < MEMORY.most) this.#megabytes = MEMORY.most;
        else if (isStaleMemory(message) && this.threads > 1) this.threads = 1;
        else throw error;
      }
    }
  }

  async #attempt(job: Job, signal?: AbortSignal, onNews?: (news: RunUpdate) => void) {
    signal?.throwIfAborted();
    if (this.#megabytes < MEMORY.most && (await isLarge(job))) {
      this.#megabytes = MEMORY.most;
      this.#connection?.close();
    }
    if (!(await this.#connection?.isAlive())) this.#connection = undefined;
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
      return await connection.send(job, onNews);
    } finally {
      signal?.removeEventListener("abort", interrupt);
      clearTimeout(deadline);
    }
  }

  async #connect(): Promise<Connection> {
    const build = await this.#loadBuild();
    const { threads } = this;
    const connection = new Connection();
    const deadline =
      threads > 1 ? setTimeout(() => connection.close(), POOL_TIMEOUT_MILLISECONDS) : undefined;
    try {
      await connection.start(build, threads, this.#megabytes);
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
