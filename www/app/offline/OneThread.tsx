import { runner } from "../../state/runs.ts";
import { points } from "../../state/signals.ts";
import { isEmbedded, isServed } from "./service.ts";
import "./offline.css";

const servedFromStart = isServed();

function reason(): string {
  if (globalThis.crossOriginIsolated) return "more do not work in this browser.";
  if (!isSecureContext) return "browsers allow more only over https.";
  if (isEmbedded) return "this page is inside another. A tab of its own can use more.";
  if (isServed() && !servedFromStart) return "the connection was slow at first. A reload gives more.";
  return "this browser allows no more here. Private windows often do not.";
}

/** Says why the solver has one thread, unless that is all that the user or the machine offers. */
export function OneThread() {
  // The pool may fail as a run starts, so the count is read again at each run's first news.
  const [threads] = [runner.threads, points.value];
  if (threads > 1 || runner.wanted === 1) return null;
  return <p class="one-thread">A single thread computes, because {reason()} The results are the same.</p>;
}
