import { render } from "preact";

import { followDownload } from "../solver/delivery.ts";
import type { Solver } from "../solver/index.ts";
import { runner, solver } from "../state/runs.ts";
import { start } from "../state/session.ts";
import { status } from "../state/signals.ts";
import { guardDoubleClicks } from "./clicks.ts";
import { keepOffline, reloadForThreads, reloadMayGiveThreads } from "./offline/service.ts";
import { UpdateNotices } from "./offline/UpdateNotices.tsx";
import { Page } from "./Page.tsx";
import { trustOwnScripts } from "./trust.ts";
import "../ui/theme.css";
import "./layout.css";
import "./welcome.css";
import "../ui/panels.css";
import "../ui/controls.css";

declare global {
  interface Window {
    eigendrift: Solver;
  }
}

/** Resolves once no run is under way. */
function nothingRuns() {
  return new Promise<void>((resolve) => status.subscribe((now) => now !== "running" && resolve()));
}

function open() {
  window.eigendrift = solver;
  // The download and the workers' start go on while the page is drawn. A link may be one that must not run.
  if (location.hash === "") runner.prepare();
  guardDoubleClicks();
  render([<Page />, <UpdateNotices />], document.getElementById("page") ?? document.body);
  const started = start().then(() => document.getElementById("welcome")?.remove());
  void keepOffline(started.then(nothingRuns));
}

trustOwnScripts();
followDownload((fraction) =>
  document.querySelector("#welcome progress")?.setAttribute("value", String(fraction)),
);
// Nothing starts until it is certain that no reload will follow.
if (reloadMayGiveThreads()) void reloadForThreads().catch(open);
else open();
