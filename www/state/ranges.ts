/** Numbers within an interval. */

type Range = readonly [number, number];

export function clamp(value: number, [low, high]: Range): number {
  return Math.min(Math.max(value, low), high);
}

/** The largest power of ten that goes into the range at least `stops` times. */
export function strideOf([low, high]: Range, stops: number): number {
  return 10 ** Math.floor(Math.log10((Math.abs(high - low) || 1) / stops));
}

/** The nearest multiple of that. */
export function rounded(value: number, range: Range, stops: number): number {
  const unit = strideOf(range, stops);
  return Number((Math.round(value / unit) * unit).toPrecision(12));
}
