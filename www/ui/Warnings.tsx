import type { Function as Field, Warning } from "../solver/types.ts";
import { preview, reportSoFar } from "../state/signals.ts";
import { WarningNotes } from "./WarningNotes.tsx";

type Topic = "eigenvalue" | Field;

/** The results that each code concerns, the one that it concerns most first. */
const TOPICS = new Map<string, Topic[]>([
  ["no-oscillation", ["eigenvalue", "q"]],
  ["no-density", ["p0", "p"]],
  ["density-not-resolved", ["p0", "p"]],
  ["window-misses-mass", ["q", "p", "p0"]],
  ["paths-lost", ["eigenvalue", "q", "p", "p0"]],
  ["small-gap", ["eigenvalue", "q", "p"]],
  ["modes-merging", ["p", "eigenvalue"]],
  ["anchor-moved", ["q", "p"]],
  ["no-isostable", ["eigenvalue", "q"]],
  ["isostable-not-accurate", ["isostable"]],
]);

/** How `accuracy-not-reached` names each result that missed its aim. */
const SHORTFALLS: [Topic, RegExp][] = [
  ["eigenvalue", /λ\d+ may/],
  ["q", /Q may/],
  ["p0", /P0 may/],
  ["p", /[Ph] may/],
];

/** The codes whose messages begin by naming the one mode that they concern. */
const OF_ONE_MODE = ["small-gap", "modes-merging", "anchor-moved", "accuracy-not-reached"];

/** Any other warning concerns the eigenvalue, so that none is lost. */
export function topicsOf({ code, message }: Warning): Topic[] {
  const named = SHORTFALLS.filter(([, words]) => code === "accuracy-not-reached" && words.test(message));
  return named.length > 0 ? named.map(([topic]) => topic) : (TOPICS.get(code) ?? ["eigenvalue"]);
}

function isOfMode({ code, message }: Warning, mode: number): boolean {
  return !OF_ONE_MODE.includes(code) || Number(/(?:λ|mode )(\d+)/i.exec(message)?.[1] ?? mode) === mode;
}

interface Props {
  about: Topic;
  /** Leaves out what concerns only other modes. */
  mode?: number;
  /** Leaves out what concerns another result more, for a list of all the results. */
  chiefly?: boolean;
}

/** The run's warnings that concern one result. */
export function Warnings({ about, mode, chiefly = false }: Props) {
  const concerns = (warning: Warning) =>
    (chiefly ? topicsOf(warning)[0] === about : topicsOf(warning).includes(about)) &&
    (mode === undefined || isOfMode(warning, mode));
  const warnings = preview.value ? [] : (reportSoFar.value?.warnings ?? []);
  return <WarningNotes warnings={warnings.filter(concerns)} />;
}
