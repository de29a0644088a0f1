/** The scripting API. It needs workers and WebAssembly, but no page. */

import type { Request, RunEvent, SavedRun, Solution, Solver } from "./api.ts";
import { loadEngine, messageOf } from "./engine.ts";
import { Previewer } from "./previewer.ts";
import { Runner } from "./runner.ts";
import type { RunUpdate, Report, Row, Settings } from "./types.ts";

export type * from "./api.ts";

/** Each thread costs a worker and a stack, and a run has too few tasks to feed more. */
const MAX_THREADS = 32;

/** A state's key beside those of `row`. As in a table, a name that is taken gains underscores. */
function keyOf(state: string, states: string[], row: Row): string {
  let key = state;
  while (Object.hasOwn(row, key) || (key !== state && states.includes(key))) key += "_";
  return key;
}

/** Makes a solver, and a previewer on its worker. It uses every core unless `threads` is a positive whole number. */
export function createSolver({ threads = 0 }: { threads?: number } = {}) {
  // A server that renders a page imports this too, and may have no `navigator`.
  const cores = typeof navigator === "undefined" ? 1 : navigator.hardwareConcurrency || 1;
  const wanted = Number.isInteger(threads) && threads > 0 ? threads : cores;
  const runner = new Runner(Math.min(wanted, MAX_THREADS), async () => (await loadEngine()).build);
  const previewer = new Previewer(runner);
  const listeners = new Set<(event: RunEvent) => void>();
  let current: AbortController | undefined;
  let last: Solution | undefined;

  function emit(event: RunEvent) {
    for (const listener of listeners) listener(event);
  }

  async function solve({ model, ...given }: Request, signal: AbortSignal): Promise<Solution> {
    if (typeof model !== "string") throw new TypeError("`model` must be the text of a model.");
    const { bindings } = await loadEngine();
    signal.throwIfAborted();
    const settings = JSON.parse(bindings.completeSettings(JSON.stringify(given))) as Settings;
    emit({ type: "started", model, settings });
    const forwardNews = (news: RunUpdate) => {
      if (!signal.aborted) emit(news);
    };
    return (await runner.submit({ type: "solve", model, settings }, signal, forwardNews)) as Solution;
  }

  async function run(request: Request): Promise<Report> {
    current?.abort(new DOMException("A newer run replaced this one.", "AbortError"));
    const { signal } = (current = new AbortController());
    const aborted = new Promise<never>((_, reject) => {
      signal.addEventListener("abort", () => reject(signal.reason as Error));
    });
    emit({ type: "requested" });
    const solution = await Promise.race([solve(request, signal), aborted]).catch((error: unknown) => {
      if (signal.aborted) throw error;
      current = undefined;
      emit({ type: "failed", message: messageOf(error) });
      throw error;
    });
    signal.throwIfAborted();
    finish(solution);
    return solution.report;
  }

  function finish(ending: Solution) {
    current = undefined;
    last = ending;
    previewer.startFrom(ending.report, ending.fields);
    emit({ type: "done", ...ending });
  }

  /** Makes a run that the engine has read and checked the last finished one. */
  function restore(saved: SavedRun) {
    current?.abort(new DOMException("A saved run replaced this one.", "AbortError"));
    emit({ type: "requested" });
    emit({ type: "started", model: saved.report.model, settings: saved.report.settings });
    finish(saved);
  }

  function stop() {
    if (!current) return;
    current.abort(new DOMException("The run was stopped.", "AbortError"));
    current = undefined;
    emit({ type: "stopped" });
  }

  async function evaluate(points: number[][], mode = 1) {
    if (!last) throw new Error("No run has finished yet.");
    const { report, fields } = last;
    const names = report.states.map((state) => state.name);
    const isPoint = (point: number[]) =>
      Array.isArray(point) && point.length === names.length && point.every(Number.isFinite);
    if (!Array.isArray(points) || !points.every(isPoint)) {
      throw new TypeError(`Give a list of points, each a list of finite numbers: [${names.join(", ")}].`);
    }
    if (!Number.isInteger(mode) || mode < 1 || mode > report.modes.length) {
      throw new RangeError(`There is no mode ${mode}: this result has ${report.modes.length}.`);
    }
    const { bindings } = await loadEngine();
    const rows = JSON.parse(bindings.evaluate(JSON.stringify(fields), mode, JSON.stringify(points))) as Row[];
    return rows.map((row, index) => {
      const states = names.map(
        (name, axis) => [keyOf(name, names, row), points[index]?.[axis] ?? null] as const,
      );
      return { ...Object.fromEntries(states), ...row };
    });
  }

  const solver: Solver = {
    run,
    stop,
    evaluate,
    measureIntegrator: async (model) => (await runner.submit({ type: "measure", model })) as number,
    memory: async () => (await runner.submit({ type: "memory" })) as number,
    subscribe(listener) {
      listeners.add(listener);
      return () => listeners.delete(listener);
    },
    get result() {
      return last?.report ?? null;
    },
    get threads() {
      return runner.threads;
    },
  };
  return { solver, previewer, runner, restore };
}
