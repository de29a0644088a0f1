/** Reads off the function at a place on a slice. */

import { computed } from "@preact/signals";

import type { Frame, Row, Subject } from "../../solver/types.ts";
import { rounded } from "../../state/ranges.ts";
import { bindings } from "../../state/signals.ts";
import { slice } from "../../state/slice.ts";
import { significant, symbol } from "../../ui/format.ts";
import type { Pair } from "../../ui/frame.ts";
import { LETTERS } from "./captions.ts";
import { space, subject } from "./figure.ts";

/** A state is read to one of this many places along its axis, which is finer than a pixel. */
const STOPS = 1000;

const networks = computed(() => JSON.stringify(subject.value?.fields));

function values({ function: field, part }: Subject, row: Row): [string, number][] {
  if (field === "p0") return [[LETTERS.p0, row.p0 ?? NaN]];
  if (field === "isostable") return [[LETTERS.isostable, row.isostable ?? NaN]];
  const [re, im] = field === "q" ? [row.q_re, row.q_im] : [row.p_re ?? NaN, row.p_im ?? NaN];
  const letter = LETTERS[field];
  if (part === "real" || part === "imaginary")
    return [
      [`Re ${letter}`, re],
      [`Im ${letter}`, im],
    ];
  return [
    [`arg ${letter}`, Math.atan2(im, re)],
    [`|${letter}|`, Math.hypot(re, im)],
  ];
}

/** The states along the axes, and the function's values. */
export function readAt(frame: Frame, place: Pair): string[] {
  const [engine, shown, { axes, through }] = [bindings.value, subject.value, slice.value];
  if (!engine || !shown || space.value !== "slice") return [];
  const along = [rounded(place[0], frame.x, STOPS), rounded(place[1], frame.y, STOPS)];
  const point = through.map((value, axis) => along[axes.indexOf(axis)] ?? value);
  try {
    const [row] = JSON.parse(engine.evaluate(networks.value, shown.mode, JSON.stringify([point]))) as [Row];
    return [
      ...axes.map(
        (axis) => `${symbol(shown.states[axis]?.name ?? "")} = ${significant(point[axis] ?? NaN, 10)}`,
      ),
      ...values(shown, row).map(([name, value]) => `${name} = ${significant(value, 3)}`),
    ];
  } catch {
    // A network that has blown up in training has no values, and its picture says so.
    return [];
  }
}
