import { render } from "preact";

import { followDownload } from "../solver/delivery.ts";
import type { Solver } from "../solver/index.ts";
import { solver } from "../state/runs.ts";
import { start } from "../state/session.ts";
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

function open() {
  window.eigendrift = solver;
  guardDoubleClicks();
  render([<Page />, <UpdateNotices />], document.getElementById("page") ?? document.body);
  void keepOffline(start().then(() => document.getElementById("welcome")?.remove()));
}

trustOwnScripts();
followDownload((fraction) =>
  document.querySelector("#welcome progress")?.setAttribute("value", String(fraction)),
);
// Nothing starts until it is certain that no reload will follow.
if (reloadMayGiveThreads()) void reloadForThreads().catch(open);
else open();
