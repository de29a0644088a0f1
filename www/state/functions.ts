/** Which of a result's functions can be shown, and how. */

import type { Errors, Function as Field } from "../solver/types.ts";
import { FIELDS } from "./viewKeys.ts";

/** A P₀ or a P with a larger error is not drawn as a function. The library has the same limit. */
const USELESS = 0.25;

export function isDrawable(field: Field, errors: Errors): boolean {
  return field === "q" || field === "isostable" || (errors[field] ?? Infinity) <= USELESS;
}

/** Those that have marginals, which need only the stationary points and, for P, its ratio to P₀. */
export function withMarginals(errors: Errors): Field[] {
  return FIELDS.filter((field) => field !== "p" || (errors.p ?? errors.h ?? null) !== null);
}
