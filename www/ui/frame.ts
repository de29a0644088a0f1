/** Between the values on a chart's axes and CSS pixels from the corner of its plot. */

import type { Frame } from "../solver/types.ts";

export type Pair = [number, number];

export function toPixels({ left, top, width, height, x, y }: Frame, [u, v]: Readonly<Pair>): Pair {
  return [left + (width * (u - x[0])) / (x[1] - x[0]), top + (height * (y[1] - v)) / (y[1] - y[0])];
}

export function toValues({ left, top, width, height, x, y }: Frame, [across, down]: Readonly<Pair>): Pair {
  return [x[0] + ((x[1] - x[0]) * (across - left)) / width, y[1] - ((y[1] - y[0]) * (down - top)) / height];
}

/** The pixel of an event, for a listener on an element that covers the plot. */
export function pixelOf(event: MouseEvent): Pair {
  const { left, top } = (event.currentTarget as Element).getBoundingClientRect();
  return [event.clientX - left, event.clientY - top];
}
