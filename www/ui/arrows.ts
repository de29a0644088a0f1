import type { Pair } from "./frame.ts";

/** Presses of an arrow key that cross a chart, and the fewest that cross the range of a number. */
export const KEY_STEPS = 40;

const DIRECTIONS: Record<string, Pair> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowDown: [0, -1],
  ArrowUp: [0, 1],
};

/** How far an arrow key goes rightwards and upwards. It then no longer scrolls the page. */
export function takeArrow(event: KeyboardEvent): Pair | undefined {
  const direction = event.altKey || event.ctrlKey || event.metaKey ? undefined : DIRECTIONS[event.key];
  if (direction) event.preventDefault();
  return direction;
}
