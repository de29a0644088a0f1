/** The link to one worker and its thread pool. It sends requests, and notices a crash or a lost thread. */

import { startWorker } from "./delivery.ts";
import { crashed, explainTrap, WORKER_LOST } from "./faults.ts";
import type { Build } from "./instance.ts";
import { countThreads, type FaultMessage } from "./monitor.ts";
import type { StopFlag, WorkerReply, WorkerRequest } from "./protocol.ts";
import type { RunUpdate } from "./types.ts";

/** A Rust panic causes a WebAssembly trap. This is how long a trap waits for the panic's message to arrive. */
const PANIC_LAG_MILLISECONDS = 100;
/** How often the threads are counted while they work. */
const HEALTH_CHECK_MILLISECONDS = 1_000;

/** Where threads cannot be counted, a worker that sends nothing for this many checks is taken for lost. */
function maxSilentChecks({ type }: WorkerRequest): number {
  // Only these two report their progress. The others send nothing until they finish.
  return type === "solve" || type === "series" ? 120 : 600;
}

export class Connection {
  stopFlag: StopFlag = null;
  #closed = false;
  /** How many threads were counted once all had started. */
  #startedThreads = 0;
  #reject?: (error: Error) => void;
  readonly #faultChannel = new BroadcastChannel(
    `eigendrift-${crypto.getRandomValues(new Uint32Array(2)).join()}`,
  );
  readonly #worker = startWorker();

  constructor() {
    this.#faultChannel.onmessage = ({ data }: MessageEvent<FaultMessage>) => {
      if (typeof data === "string") this.close(crashed(data));
      else this.#trap(data.trap);
    };
    this.#worker.onerror = ({ message }) =>
      this.close(message ? explainTrap(message) : "The solver’s worker could not be loaded.");
  }

  async start(build: Build, threads: number, megabytes: number) {
    const { name } = this.#faultChannel;
    this.stopFlag = (await this.send({
      type: "start",
      build,
      threads,
      megabytes,
      faultChannel: name,
    })) as StopFlag;
    this.#startedThreads = (await countThreads(name)) ?? 0;
  }

  /** Whether the worker can take another request. If one of its threads has died, this closes it. */
  async isAlive(): Promise<boolean> {
    const alive = await countThreads(this.#faultChannel.name);
    if (alive !== undefined && alive < this.#startedThreads) this.close(WORKER_LOST);
    return !this.#closed;
  }

  send(request: WorkerRequest, onNews?: (news: RunUpdate) => void): Promise<unknown> {
    if (this.#closed) return Promise.reject(new Error(WORKER_LOST));
    let silentChecks = 0;
    const healthCheck = setInterval(() => {
      if (this.#startedThreads > 0) void this.isAlive();
      else if (++silentChecks > maxSilentChecks(request)) this.close(WORKER_LOST);
    }, HEALTH_CHECK_MILLISECONDS);
    return new Promise((resolve, reject) => {
      this.#reject = reject;
      this.#worker.onmessage = ({ data }: MessageEvent<WorkerReply>) => {
        silentChecks = 0;
        if (data.type === "news") onNews?.(data.news);
        else if (data.type === "answer") resolve(data.value);
        else if (data.fatal) this.#trap(data.message);
        else reject(new Error(data.message));
      };
      this.#worker.postMessage(request);
    }).finally(() => clearInterval(healthCheck));
  }

  close(reason = "The worker was ended.") {
    this.#closed = true;
    this.#worker.terminate();
    this.#faultChannel.close();
    this.#reject?.(new Error(reason));
  }

  #trap(message: string) {
    setTimeout(() => this.close(explainTrap(message)), PANIC_LAG_MILLISECONDS);
  }
}
