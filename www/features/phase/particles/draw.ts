/** The moving parts of the three charts. Sizes are in line widths. */

import type { Forecast, Frame, Moment, State, Style } from "../../../solver/types.ts";
import { windowOf } from "../../../state/slice.ts";
import { type Pair, toPixels } from "../../../ui/frame.ts";
import type { Foreground } from "../../../ui/plots.ts";
import { oscillates, showsPhase } from "../figure.ts";
import { traceOption } from "../options.ts";
import { projection, shownAxes } from "../places.ts";
import { disc, line, rgb, stamper, tint, within } from "./brush.ts";
import type { Ensemble } from "./ensemble.ts";
import { ensemble } from "./swarm.ts";

/** Radii on the large chart, which shrink with it below this many pixels; then on the plane of Q. */
const ON_STATES = { dot: 1.8, lead: 3.8, side: 480 };
const ON_PLANE = { dot: 1.2, mean: 2.6, predicted: 4.4 };
/** One in so many particles is drawn. All of them would hide the cycle, and the means need them all. */
const DRAWN = 2;
/** The leading particle's tail, in periods. */
const TAIL = 0.3;

/** The state that the trace shows. */
export function tracedAmong(states: unknown[]): number {
  const chosen = traceOption.chosen.value ?? 0;
  return states[chosen] ? chosen : 0;
}

/** Whether a periodic state goes round the end of its window between two moments. */
function wraps(states: State[], [before, after]: (Moment | undefined)[], axes: number[]): boolean {
  return axes.some((axis) => {
    const state = states[axis];
    if (state?.boundary !== "periodic") return false;
    const [low, high] = windowOf(state);
    return Math.abs((after?.lead[axis] ?? 0) - (before?.lead[axis] ?? 0)) > (high - low) / 2;
  });
}

interface Scene {
  context: CanvasRenderingContext2D;
  style: Style;
  frame: Frame;
  swarm: Ensemble;
  forecast: Forecast | undefined;
  colourOf: ReturnType<typeof tint>;
}

/** A foreground that follows the particles, and keeps to the first chart. */
function foreground(draw: (scene: Scene) => void): Foreground {
  return (context, style, [frame]) => {
    const swarm = ensemble.value;
    if (!frame || !swarm?.reading.value?.count) return;
    const forecast = swarm.forecast.value;
    within(context, frame, () =>
      draw({ context, style, frame, swarm, forecast, colourOf: tint(style, forecast) }),
    );
  };
}

/** `place` is given Re Q, Im Q, and the index in `places` of the particle's first state. */
function dots(
  { context, frame, swarm: { places, states }, colourOf }: Scene,
  radius: number,
  rim: string,
  place: (re: number, im: number, from: number) => Pair,
) {
  const stamp = stamper(context, radius, rim);
  for (let at = 0; at < places.length; at += DRAWN * (states.length + 2)) {
    const [re, im] = [places[at] ?? NaN, places[at + 1] ?? NaN];
    stamp(toPixels(frame, place(re, im, at + 2)), colourOf(re, im));
  }
}

function lead({ context, style, colourOf }: Scene, pixel: Pair, { q }: Moment, radius: number) {
  disc(context, pixel, 1.3 * radius, rgb(style.paper));
  disc(context, pixel, radius, rgb(style.ink));
  disc(context, pixel, 0.68 * radius, colourOf(...(q ?? [NaN, NaN])));
}

export const drawOnStates = foreground((scene) => {
  const { context, style, frame, swarm } = scene;
  const [axes, { states, moments, places, beat }] = [shownAxes.value, swarm];
  const [project, unit] = [
    projection(frame, axes),
    style.lineWidth * Math.min(1, Math.sqrt(frame.width / ON_STATES.side)),
  ];
  // With one state the chart is a curve, on which the particles ride.
  const place = (re: number, im: number, [x, y]: Pair): Pair => [
    x,
    states.length > 1 ? y : oscillates.value ? Math.atan2(im, re) : re,
  ];
  if (states.length === 1 && !showsPhase.value) return;
  if (showsPhase.value) {
    dots(scene, ON_STATES.dot * unit, rgb(style.ink, 0.6), (re, im, from) =>
      place(re, im, project(places, from)),
    );
  }
  const last = moments.at(-1);
  if (!last) return;
  const tail = moments.filter(({ time }) => time > last.time - TAIL * beat);
  const pixels = tail.map(({ lead, q }) => toPixels(frame, place(...(q ?? [NaN, NaN]), project(lead))));
  const breaks = (index: number) =>
    wraps(states, [tail[index - 1], tail[index]], frame.lens ? [0, 1, 2] : axes);
  line(context, pixels, 2.2 * unit, rgb(style.paper, 0.85), breaks);
  line(context, pixels, unit, rgb(style.accent), breaks);
  lead(scene, pixels.at(-1) ?? [NaN, NaN], last, ON_STATES.lead * unit);
});

export const drawOnTrace = foreground((scene) => {
  const {
    context,
    style,
    frame,
    swarm: { states, moments },
    colourOf,
  } = scene;
  const [axis, last] = [tracedAmong(states), moments.at(-1)];
  if (!last) return;
  const course = (pick: (moment: Moment) => number[]) =>
    moments.map((moment) => toPixels(frame, [moment.time - last.time, pick(moment)[axis] ?? NaN]));
  if (last.unkicked) {
    line(
      context,
      course(({ unkicked }) => unkicked ?? []),
      style.lineWidth,
      rgb(style.contrast),
    );
    line(
      context,
      course(({ mean }) => mean),
      style.lineWidth,
      rgb(style.ink),
    );
    return;
  }
  const own = course(({ lead }) => lead);
  const breaks = (index: number) => wraps(states, [moments[index - 1], moments[index]], [axis]);
  const colours = moments.map(({ q }) => colourOf(...(q ?? [NaN, NaN])));
  // The palest colours need an edge.
  line(context, own, 1.7 * style.lineWidth, rgb(style.ink, 0.3), breaks);
  let first = 0;
  for (let next = 1; next <= own.length; next++) {
    if (colours[next] === colours[first]) continue;
    line(context, own.slice(first, next + 1), 1.2 * style.lineWidth, colours[first] ?? "", (index) =>
      breaks(first + index),
    );
    first = next;
  }
  line(
    context,
    course(({ mean }) => mean),
    style.lineWidth,
    rgb(style.ink),
  );
  lead(scene, own.at(-1) ?? [NaN, NaN], last, 2.8 * style.lineWidth);
});

export const drawOnPlane = foreground((scene) => {
  const { context, style, frame, swarm, forecast } = scene;
  const reading = swarm.reading.value;
  if (!forecast || !reading) return;
  const { ink, paper, lineWidth } = style;
  const place = (re: number, im: number, time = reading.time): Pair =>
    forecast.eigenvalue[1] === 0 ? [Math.min(time, forecast.since + forecast.horizon), re] : [re, im];
  dots(scene, ON_PLANE.dot * lineWidth, rgb(ink, 0.35), (re, im) => place(re, im));
  line(
    context,
    swarm.trail.map(({ mean, time }) => toPixels(frame, place(...mean, time))),
    0.8 * lineWidth,
    rgb(ink),
  );
  const [predicted, mean] = [
    toPixels(frame, place(...reading.predicted)),
    toPixels(frame, place(...reading.mean)),
  ];
  disc(context, predicted, ON_PLANE.predicted * lineWidth, rgb(paper, 0.6));
  context.strokeStyle = rgb(style.muted);
  context.stroke();
  disc(context, mean, ON_PLANE.mean * lineWidth, rgb(ink));
});
