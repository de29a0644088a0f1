/** Numbers and names as a reader expects them. */

import type { Eigenvalue } from "../solver/types.ts";

const GREEK = new Map(
  "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho - sigma tau upsilon phi chi psi omega"
    .split(" ")
    .flatMap((name, index): [string, string][] => [
      [name, String.fromCodePoint(0x3b1 + index)],
      [name.charAt(0).toUpperCase() + name.slice(1), String.fromCodePoint(0x391 + index)],
    ]),
);

/** A spelt-out Greek letter as the letter; any other name as it is. */
export function symbol(name: string): string {
  return GREEK.get(name) ?? name;
}

/** A name as it is printed: `omega_0`, `x1` and `gNa` have a subscript, which is otherwise empty. */
export function subscripted(name: string): { base: string; subscript: string } {
  const [, dotted, dots] = /^(.+)_(dd?)ot$/u.exec(name) ?? [];
  if (dotted) {
    const { base, subscript } = subscripted(dotted);
    if (Array.from(base).length === 1)
      return { base: (base + (dots === "d" ? "\u0307" : "\u0308")).normalize(), subscript };
  }
  const [, base = name, subscript = ""] =
    /^([^_]+)_(.+)$/u.exec(name) ??
    /^(\D+)(\d+)$/u.exec(name) ??
    /^(\p{Ll})(\p{Lu}\p{Ll}?)$/u.exec(name) ??
    [];
  return { base: symbol(base), subscript: symbol(subscript) };
}

export function significant(value: number, digits: number): string {
  return String(Number(value.toPrecision(digits))).replaceAll("-", "−");
}

export function percent(share: number): string {
  return `${significant(100 * share, 2)}%`;
}

/** Digits shown of a number whose error is zero, and the most shown of any. */
const MAX_DIGITS = 6;

/** A complex number, down to the leading digit of its `error`. */
export function complex({ re, im, error }: Eigenvalue): string {
  const resolution = Math.max(error, Math.hypot(re, im) * 10 ** (1 - MAX_DIGITS));
  const decimals = Math.min(Math.max(-Math.floor(Math.log10(resolution)), 0), 20);
  const digits = (part: number) => Math.abs(part).toFixed(decimals);
  // What rounds to zero has no sign.
  const isNegative = (part: number) => part < 0 && Number(digits(part)) !== 0;
  const real = `${isNegative(re) ? "−" : ""}${digits(re)}`;
  return im === 0 ? real : `${real} ${isNegative(im) ? "−" : "+"} ${digits(im)}i`;
}

export function withError(value: Eigenvalue): string {
  return `${complex(value)} ±\u00a0${significant(value.error, 2)}`;
}
