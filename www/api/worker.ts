/** The worker that runs the solver. It starts copies of itself as its pool's other threads, which end with it. */

import type { News } from "../generated/types.ts";
import { type Bindings, type Engine, instantiate, messageOf } from "./engine.ts";
import type { Order, Reply, StopFlag } from "./protocol.ts";

/** Long enough for the browser to optimise the integrator, and to swamp its coarse clock. */
const WARM_UP_MILLISECONDS = 400;

let bindings: Bindings;
let memory: WebAssembly.Memory;
/** Held, because Firefox collects a worker that nothing refers to even while it computes. */
const crew: Worker[] = [];

function reply(message: Reply) {
  postMessage(message);
}

function measureIntegrator(model: string): number {
  const time = (steps: number) => {
    const start = performance.now();
    const evaluations = bindings.driftEvaluations(model, steps);
    return { evaluations, milliseconds: performance.now() - start };
  };
  let steps = 64;
  while (time(steps).milliseconds < WARM_UP_MILLISECONDS) steps *= 2;
  const { evaluations, milliseconds } = time(2 * steps);
  return (1000 * evaluations) / milliseconds;
}

/** Starts one more thread of the pool, and waits until it is ready. */
function recruit({ build, memory }: Engine): Promise<void> {
  const worker = new Worker(import.meta.url, { type: "module" });
  crew.push(worker);
  return new Promise((resolve, reject) => {
    worker.onerror = () => reject(new Error("a thread could not be loaded"));
    worker.onmessage = ({ data }: MessageEvent<Reply>) => {
      if (data.type === "error") reject(new Error(data.message));
      else resolve();
    };
    worker.postMessage({ type: "join", build, memory } satisfies Order);
  });
}

async function obey(order: Order): Promise<unknown> {
  switch (order.type) {
    case "start": {
      const engine = await instantiate(order.build);
      ({ bindings, memory } = engine);
      bindings.reportPanicsTo(order.panicChannel);
      bindings.openPool(order.threads);
      await Promise.all(Array.from({ length: order.threads - 1 }, () => recruit(engine)));
      const flag = new Uint8Array(memory.buffer, bindings.stopFlagAddress(), 1);
      return (crossOriginIsolated ? flag : null) satisfies StopFlag;
    }
    case "join":
      ({ bindings } = await instantiate(order.build, order.memory));
      // After the answer, because it never returns.
      setTimeout(() => bindings.joinPool());
      return null;
    case "solve": {
      const tell = (news: string) => reply({ type: "news", news: JSON.parse(news) as News });
      return JSON.parse(bindings.solve(order.model, JSON.stringify(order.settings), tell));
    }
    case "preview": {
      const { report, fields, set, field } = order;
      const json = JSON.stringify;
      return JSON.parse(bindings.preview(json(report), json(fields), json(set), json(field)));
    }
    case "memory":
      return memory.buffer.byteLength;
    case "measure":
      return measureIntegrator(order.model);
  }
}

addEventListener("message", ({ data }: MessageEvent<Order>) => {
  obey(data).then(
    (value) => reply({ type: "answer", value }),
    (error: unknown) => {
      // Rust's own errors are plain; a trap or a stack overflow arrives as a subclass.
      const fatal = !(error instanceof Error) || error.constructor !== Error;
      reply({ type: "error", message: messageOf(error), fatal });
    },
  );
});
