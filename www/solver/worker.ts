/** The worker that runs the solver or the tools. It owns the thread pool, whose workers end when it does. */

import { canShareMemory, isFatal, messageOf } from "./faults.ts";
import { type Exports, instantiate } from "./instance.ts";
import { monitorThreads } from "./monitor.ts";
import type { StopFlag, WorkerReply, WorkerRequest } from "./protocol.ts";
import { runToolJob } from "./toolJobs.ts";
import type { RunUpdate } from "./types.ts";

/** Long enough for the browser to optimise the integrator, and to swamp its coarse clock. */
const WARM_UP_MILLISECONDS = 400;

/** A worker is sent only the jobs of its own module. */
let bindings: Exports;
let memory: WebAssembly.Memory;

function reply(message: WorkerReply) {
  postMessage(message);
}

function postNews(news: string) {
  reply({ type: "news", news: JSON.parse(news) as RunUpdate });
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

async function handleRequest(request: WorkerRequest): Promise<unknown> {
  switch (request.type) {
    case "start": {
      await monitorThreads(request.faultChannel);
      ({ bindings, memory } = await instantiate(request.build, request.megabytes));
      bindings.reportPanicsTo(request.faultChannel);
      if (request.threads > 1) await bindings.initThreadPool(request.threads);
      const flag = new Uint8Array(memory.buffer, bindings.stopFlagAddress(), 1);
      return (canShareMemory() ? flag : null) satisfies StopFlag;
    }
    case "solve": {
      return JSON.parse(bindings.solve(request.model, JSON.stringify(request.settings), postNews));
    }
    case "preview": {
      const { report, fields, set, field } = request;
      const json = JSON.stringify;
      return JSON.parse(bindings.preview(json(report), json(fields), json(set), json(field)));
    }
    case "memory":
      return memory.buffer.byteLength;
    case "measure":
      return measureIntegrator(request.model);
    default:
      return runToolJob(bindings, request, postNews);
  }
}

addEventListener("message", ({ data }: MessageEvent<WorkerRequest>) => {
  handleRequest(data).then(
    (value) => reply({ type: "answer", value }),
    (error: unknown) => reply({ type: "error", message: messageOf(error), fatal: isFatal(error) }),
  );
});
