/** The page's plots as figures for files. */

import { computed } from "@preact/signals";

import { discard } from "../solver/discard.ts";
import { loadTools, type Tools } from "../solver/tools.ts";
import type { Figure, FigureOptions, Frame, Style } from "../solver/types.ts";
import { PAGE_ADDRESS } from "../state/address.ts";
import { AUTHORS_KEYS } from "../state/author.ts";
import { isRecordingShown } from "../state/recording.ts";
import { isNoiseless, preview, report, type Scene, scene } from "../state/signals.ts";
import { ownView, viewWithout } from "../state/view.ts";
import type { Foreground, ShownPlot } from "./plots.ts";

const CSS_DOTS_PER_INCH = 96;
/** The most pixels that every browser allows a canvas. */
const MOST_PIXELS = 4096 ** 2;

export const USUAL_OPTIONS: FigureOptions = {
  width: 85,
  type_size: 8,
  columns: null,
  light_isochrons: false,
  fades: false,
  shows_parameters: false,
};

/** A plot as it was at one moment. Only the last panel of a figure may have a `foreground`, which is drawn live. */
export interface Panel {
  figure: Figure;
  source?: Scene;
  foreground?: Foreground;
}

/** Whether the page's pictures are the ones that its link would give, and no draft. */
export const isSettled = computed(
  () => isRecordingShown.value || isNoiseless.value || (report.value !== undefined && !preview.value),
);

/** A scene without a lesson or an author's words: only a run, and the view of it. */
export function plainScene(of: Scene): Scene {
  return { ...of, view: viewWithout(ownView(of.view), AUTHORS_KEYS) };
}

/** What `plot` shows now. The large picture is complete without its `particles`, but the charts beside it are not. */
export function panelOf(plot: ShownPlot, { particles }: { particles: boolean }): Panel | undefined {
  const [figure, shown] = [
    plot.figure.value,
    isRecordingShown.value ? undefined : (plot.source ?? scene).value,
  ];
  const source = shown && plainScene(shown);
  if (figure?.kind === "stage" && !particles) {
    return { figure: { ...figure, scenery: { ...figure.scenery, veil: 0 } }, source };
  }
  return figure && { figure, source, foreground: plot.foreground };
}

type Plate = InstanceType<Tools["Plate"]>;

function blankSheet(plate: Plate, dotsPerInch: number) {
  const [width = 1, height = 1] = plate.size();
  const ratio = Math.min(dotsPerInch / CSS_DOTS_PER_INCH, Math.sqrt(MOST_PIXELS / (width * height)) - 0.001);
  const size = { width: Math.round(width * ratio), height: Math.round(height * ratio) };
  const context = Object.assign(document.createElement("canvas"), size).getContext("2d");
  if (!context) throw new Error("The browser could not make the image.");
  return { context, ratio };
}

function overlay(plate: Plate, foreground: Foreground, dotsPerInch: number): HTMLCanvasElement {
  const [style, frame] = JSON.parse(plate.setting()) as [Style, Frame | null];
  const { context, ratio } = blankSheet(plate, dotsPerInch);
  context.scale(ratio, ratio);
  foreground(context, style, frame ? [frame] : []);
  return context.canvas;
}

function png(plate: Plate, layer: HTMLCanvasElement | undefined, dotsPerInch: number): Blob {
  const { context, ratio } = blankSheet(plate, dotsPerInch);
  const { width, height } = context.canvas;
  context.fillStyle = "white";
  context.fillRect(0, 0, width, height);
  plate.draw(context.canvas, ratio);
  context.resetTransform();
  if (layer) context.drawImage(layer, 0, 0);
  const pixels = new Uint8Array(context.getImageData(0, 0, width, height).data.buffer);
  return new Blob([plate.png(pixels, width, height, ratio) as Uint8Array<ArrayBuffer>], {
    type: "image/png",
  });
}

function svg(plate: Plate, layer: HTMLCanvasElement | undefined): Blob {
  const image =
    layer && `<image id="particles" width="100%" height="100%" xlink:href="${layer.toDataURL()}"/>\n`;
  return new Blob([plate.svg().replace(/(?=<\/svg>\s*$)/, image ?? "")], { type: "image/svg+xml" });
}

/** The file of a figure. Whatever in it is made of pixels has so many `dotsPerInch`. */
export async function figureFile(
  panels: Panel[],
  options: FigureOptions,
  format: "png" | "svg",
  dotsPerInch: number,
): Promise<Blob> {
  const tools = await loadTools();
  const described = panels.map(({ figure, source }) => [{ [figure.kind]: figure }, source ?? null]);
  const plate = new tools.Plate(JSON.stringify(described), PAGE_ADDRESS, JSON.stringify(options));
  try {
    const foreground = panels.at(-1)?.foreground;
    const layer = foreground && overlay(plate, foreground, dotsPerInch);
    return format === "png" ? png(plate, layer, dotsPerInch) : svg(plate, layer);
  } finally {
    discard(plate);
  }
}
