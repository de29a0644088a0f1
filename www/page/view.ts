/** What the large picture shows. */

import type { Function as Field, Part, Step } from "../generated/types.ts";

export const FIELDS: readonly Field[] = ["q", "p", "p0"];
export const PARTS: readonly Part[] = ["phase", "modulus", "real", "imaginary"];
export const STEPS: readonly Step[] = ["points", "simulate", "decay", "least-squares", "train"];

export interface View {
  field: Field;
  /** Without one, the phase is shown, or the real part where nothing oscillates. */
  part?: Part;
  /** A step whose plot takes the place of the field. */
  step?: Step;
}

/** Links leave these values out, so they must never change. */
export const DEFAULT_VIEW: View = { field: "q" };

/** Reads a link's view. What this version does not know falls back to the default: it changes no number. */
export function readView(entries: Partial<Record<string, unknown>>): View {
  return {
    field: FIELDS.find((field) => field === entries.field) ?? DEFAULT_VIEW.field,
    part: PARTS.find((part) => part === entries.part),
    step: STEPS.find((step) => step === entries.step),
  };
}

export function writeView(view: View): Record<string, string> {
  const changed = ([key, value]: [string, unknown]) => value !== DEFAULT_VIEW[key as keyof View];
  return Object.fromEntries(Object.entries(view).filter(changed));
}
