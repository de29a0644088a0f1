/** The worker that runs the solver. It owns the thread pool, whose workers end when it does. */

import { discard } from "./discard.ts";
import { runExportJob } from "./exporter.ts";
import { canShareMemory, isFatal, messageOf } from "./faults.ts";
import { type Bindings, instantiate } from "./instance.ts";
import { monitorThreads } from "./monitor.ts";
import type { RecordingAnalysis, StopFlag, WorkerReply, WorkerRequest } from "./protocol.ts";
import type { RunUpdate, SeriesAnswer } from "./types.ts";

/** Long enough for the browser to optimise the integrator, and to swamp its coarse clock. */
const WARM_UP_MILLISECONDS = 400;

let bindings: Bindings;
let memory: WebAssembly.Memory;

function reply(message: WorkerReply) {
  postMessage(message);
}

function postNews(news: string) {
  reply({ type: "news", news: JSON.parse(news) as RunUpdate });
}

async function analyse({
  file,
  options,
  effort,
}: Extract<WorkerRequest, { type: "series" }>): Promise<RecordingAnalysis> {
  const bytes = await file.arrayBuffer().catch(() => {
    throw new Error("The file has changed or moved since it was opened. Open it again.");
  });
  const json = JSON.stringify;
  const analysis = bindings.analyseRecording(
    new Uint8Array(bytes),
    json(options),
    json({ effort }),
    postNews,
  );
  try {
    const phases = new Blob([analysis.phases as Uint8Array<ArrayBuffer>], { type: "text/csv" });
    return { ...(JSON.parse(analysis.answer) as SeriesAnswer), phases };
  } finally {
    discard(analysis);
  }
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
    case "spread":
    case "lemma":
    case "crossCheck":
      return JSON.parse(
        bindings[request.type](JSON.stringify(request.report), JSON.stringify(request.fields)),
      );
    case "table":
    case "follow":
    case "respond":
      return runExportJob(bindings, request);
    case "series":
      return analyse(request);
    case "memory":
      return memory.buffer.byteLength;
    case "measure":
      return measureIntegrator(request.model);
  }
}

addEventListener("message", ({ data }: MessageEvent<WorkerRequest>) => {
  handleRequest(data).then(
    (value) => reply({ type: "answer", value }),
    (error: unknown) => reply({ type: "error", message: messageOf(error), fatal: isFatal(error) }),
  );
});
