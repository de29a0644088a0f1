/** Dots and lines in the colours of Q. */

import { computed } from "@preact/signals";

import type { Forecast, Frame, Style } from "../../../solver/types.ts";
import { clamp } from "../../../state/ranges.ts";
import { bindings } from "../../../state/signals.ts";
import type { Pair } from "../../../ui/frame.ts";

const SHADES = 48;

export const rgb = (colour: ArrayLike<number>, opacity = 1) =>
  `rgb(${Array.from(colour).join(" ")} / ${opacity})`;

/** The engine's colours, for a real Q and then for a phase. */
const palettes = computed(() =>
  [false, true].map((oscillates) => {
    const bytes = bindings.value?.palette(oscillates, SHADES) ?? new Uint8Array();
    return Array.from({ length: SHADES }, (_, shade) => rgb(bytes.subarray(4 * shade, 4 * shade + 3)));
  }),
);

/** The colour of a value of Q. Without a Q, it is grey. */
export function tint({ muted }: Style, forecast: Forecast | undefined) {
  const [oscillates, grey] = [forecast?.eigenvalue[1] !== 0, rgb(muted)];
  const shades = palettes.value[Number(oscillates)];
  return (re: number, im: number): string => {
    const share = oscillates ? Math.atan2(im, re) / Math.PI : re / (forecast?.reach ?? 1);
    return shades?.[clamp(Math.floor((SHADES * (share + 1)) / 2), [0, SHADES - 1])] ?? grey;
  };
}

export function disc(context: CanvasRenderingContext2D, [x, y]: Pair, radius: number, fill: string) {
  context.beginPath();
  context.arc(x, y, radius, 0, 2 * Math.PI);
  context.fillStyle = fill;
  context.fill();
}

/** Stamping a small image is several times quicker than filling two circles. */
const stamps = new Map<string, Map<string, HTMLCanvasElement>>();
/** Each size of window makes its own, so they are forgotten now and then. */
const MOST_STAMP_SETS = 12;

/** Draws dots of one size with a thin `rim`, by which they show on their own colour. */
export function stamper(context: CanvasRenderingContext2D, radius: number, rim: string) {
  const scale = context.getTransform().a;
  const [key, pixels] = [[scale, radius, rim].join(), Math.ceil(2 * radius * scale) + 2];
  if (stamps.size > MOST_STAMP_SETS) stamps.clear();
  const byColour = stamps.get(key) ?? new Map<string, HTMLCanvasElement>();
  stamps.set(key, byColour);
  function make(colour: string) {
    const canvas = Object.assign(document.createElement("canvas"), { width: pixels, height: pixels });
    const pen = canvas.getContext("2d");
    if (pen) {
      disc(pen, [pixels / 2, pixels / 2], radius * scale, rim);
      disc(pen, [pixels / 2, pixels / 2], 0.75 * radius * scale, colour);
    }
    byColour.set(colour, canvas);
    return canvas;
  }
  const side = pixels / scale;
  return ([x, y]: Pair, colour: string) =>
    context.drawImage(byColour.get(colour) ?? make(colour), x - side / 2, y - side / 2, side, side);
}

/** Joins the `pixels`, except where `breaks` says that one does not follow from the one before. */
export function line(
  context: CanvasRenderingContext2D,
  pixels: Pair[],
  width: number,
  colour: string,
  breaks?: (index: number) => boolean,
) {
  context.beginPath();
  pixels.forEach(([x, y], index) => (breaks?.(index) ? context.moveTo(x, y) : context.lineTo(x, y)));
  Object.assign(context, { lineWidth: width, strokeStyle: colour, lineJoin: "round", lineCap: "round" });
  context.stroke();
}

/** Lets `draw` mark only the chart. */
export function within(
  context: CanvasRenderingContext2D,
  { left, top, width, height }: Frame,
  draw: () => void,
) {
  context.save();
  context.beginPath();
  context.rect(left, top, width, height);
  context.clip();
  draw();
  context.restore();
}
