/** The large plots now on screen, so that they can be saved as files. */

import { computed, type ReadonlySignal, signal } from "@preact/signals";

import type { Figure, Frame, Style } from "../solver/types.ts";
import type { Scene } from "../state/signals.ts";

/** Draws over a figure whose charts lie at `frames`, in CSS pixels. */
export type Foreground = (context: CanvasRenderingContext2D, style: Style, frames: Frame[]) => void;

export interface ShownPlot {
  /** Distinguishes it from the other plots of its panel. */
  name?: string;
  canvas: HTMLCanvasElement;
  figure: ReadonlySignal<Figure | undefined>;
  foreground?: Foreground;
  /** The run that it shows, if that is not the page's. */
  source?: ReadonlySignal<Scene | undefined>;
}

const plots = signal<ShownPlot[]>([]);

/** Lists a plot, until the returned function is called. */
export function registerPlot(plot: ShownPlot) {
  const follows = (a: ShownPlot, b: ShownPlot) =>
    a.canvas.compareDocumentPosition(b.canvas) & Node.DOCUMENT_POSITION_PRECEDING ? 1 : -1;
  plots.value = [...plots.peek(), plot].sort(follows);
  return () => {
    plots.value = plots.peek().filter((other) => other !== plot);
  };
}

/** Those that show something, in the page's order. */
export const shownPlots = computed(() => plots.value.filter((plot) => plot.figure.value));
