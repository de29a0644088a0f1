/** The limit on modes, and a choice's value as text, which is written as on the command line. */

/** The most that a run accepts. */
export const MAX_MODES = 12;
const PLACEHOLDER_DIGITS = 3;

/**
 * A finite number, with a decimal point or comma. `1,000` is none, since it means one number in some countries and
 * another in others.
 */
export function readNumber(typed: string): number | undefined {
  const text = typed.trim().replaceAll("−", "-");
  const isNumeral =
    /^[-+]?(\d+[.,]?\d*|[.,]\d+)(e[-+]?\d+)?$/i.test(text) && !/^[-+]?[1-9]\d{0,2},\d{3}$/.test(text);
  const value = Number(text.replace(",", "."));
  return isNumeral && Number.isFinite(value) ? value : undefined;
}

/** JSON, a number or a bare word. Nothing leaves the choice to the solver, which also checks the value. */
export function readChoice(typed: string): unknown {
  const text = typed.trim().replaceAll("−", "-");
  if (text === "") return undefined;
  try {
    // An infinite number would turn into `null` on its way, and pass for no choice at all.
    return (
      readNumber(text) ??
      JSON.parse(text, (_, value: unknown) => (value === Infinity || value === -Infinity ? text : value))
    );
  } catch {
    return text;
  }
}

export function writeChoice(value: unknown, { rounded = false } = {}): string {
  if (typeof value === "string") return value;
  const shorten = (_: string, part: unknown) =>
    rounded && typeof part === "number" && !Number.isInteger(part)
      ? Number(part.toPrecision(PLACEHOLDER_DIGITS))
      : part;
  return JSON.stringify(value, shorten).replaceAll(",", ", ");
}
