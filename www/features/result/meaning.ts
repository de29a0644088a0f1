/** What a result means, in one line. */

import type { Portrait } from "../../solver/types.ts";
import { significant } from "../../ui/format.ts";

/** A mode forgets in the time that it takes to fall to 1/e. */
export function meaningOf({ re, im }: { re: number; im: number }): string[] {
  const memory = 1 / Math.abs(re);
  if (im === 0) return ["No oscillation", `forgets its start in a time of about ${significant(memory, 2)}`];
  const period = (2 * Math.PI) / Math.abs(im);
  const cycles = Number(Math.round(memory / period).toPrecision(2));
  const span =
    cycles > 1
      ? `in about ${cycles.toLocaleString("en")} cycles`
      : cycles === 1
        ? "in about one cycle"
        : "within one cycle";
  return [`Period ${significant(period, 3)}`, `forgets its phase ${span}`];
}

export function meaningWithoutNoise({ fate, cycles }: Portrait): string[] {
  const period = significant(cycles[0]?.times.at(-1) ?? NaN, 5);
  if (fate === "cycle") return [`Period ${period}`, "never forgets its phase"];
  const ending = { rest: "It comes to rest", escape: "It runs away", unsettled: "It does not repeat" }[fate];
  return [
    ending,
    cycles.length > 0 ? `other starts reach a cycle of period ${period}` : "no cycle was found",
  ];
}
