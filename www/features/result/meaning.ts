/** What a result means, in one line. */

import type { Portrait } from "../../solver/types.ts";
import { significant } from "../../ui/format.ts";

const inUnit = (time: string, unit?: string | null) => (unit ? `${time}\u00a0${unit}` : time);

/** A mode forgets in the time that it takes to fall to 1/e. */
export function meaningOf({ re, im }: { re: number; im: number }, unit?: string | null): string[] {
  const memory = 1 / Math.abs(re);
  if (im === 0)
    return ["No oscillation", `forgets its start in a time of about ${inUnit(significant(memory, 2), unit)}`];
  const period = (2 * Math.PI) / Math.abs(im);
  const cycles = Number(Math.round(memory / period).toPrecision(2));
  const span =
    cycles > 1
      ? `in about ${cycles.toLocaleString("en")} cycles`
      : cycles === 1
        ? "in about one cycle"
        : "within one cycle";
  return [`Period ${inUnit(significant(period, 3), unit)}`, `forgets its phase ${span}`];
}

export function meaningWithoutNoise({ fate, cycles }: Portrait, unit?: string | null): string[] {
  const period = inUnit(significant(cycles[0]?.times.at(-1) ?? NaN, 5), unit);
  if (fate === "cycle") return [`Period ${period}`, "never forgets its phase"];
  const ending = { rest: "It comes to rest", escape: "It runs away", unsettled: "It does not repeat" }[fate];
  return [
    ending,
    cycles.length > 0 ? `other starts reach a cycle of period ${period}` : "no cycle was found",
  ];
}
