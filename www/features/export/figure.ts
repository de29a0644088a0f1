/** The large picture as a file. */

import { bindings } from "../../state/signals.ts";
import { paint, styleOf, withPicture } from "../../ui/paint.ts";
import type { ShownPlot } from "../../ui/plots.ts";

/** Pixels of an image to the CSS pixel: enough for print. */
const PIXEL_RATIO = 3;

function blankSheet(width: number, height: number): CanvasRenderingContext2D {
  const size = { width: width * PIXEL_RATIO, height: height * PIXEL_RATIO };
  const context = Object.assign(document.createElement("canvas"), size).getContext("2d");
  if (!context) throw new Error("The browser could not make the image.");
  return context;
}

/** A plot as it is shown, on an opaque background. */
export async function exportFigure(plot: ShownPlot, format: "png" | "svg"): Promise<Blob> {
  const [engine, figure] = [bindings.value, plot.figure.value];
  if (!engine || !figure) throw new Error("There is no figure to save.");
  const { clientWidth: width, clientHeight: height } = plot.canvas;
  const style = styleOf(plot.canvas);

  const sheet = blankSheet(width, height);
  sheet.fillStyle = `rgb(${style.paper.join()})`;
  sheet.fillRect(0, 0, sheet.canvas.width, sheet.canvas.height);
  const frames = paint(engine, figure, sheet.canvas, PIXEL_RATIO, style);
  const layer = plot.foreground && blankSheet(width, height);
  if (layer) {
    layer.scale(PIXEL_RATIO, PIXEL_RATIO);
    plot.foreground?.(layer, style, frames);
    sheet.resetTransform();
    sheet.drawImage(layer.canvas, 0, 0);
  }

  if (format === "svg") {
    const text = withPicture(engine, figure, (picture) => picture.svg(width, height, JSON.stringify(style)));
    const image = layer ? `<image width="100%" height="100%" href="${layer.canvas.toDataURL()}"/>` : "";
    return new Blob([text.replace(/(?=<\/svg>\s*$)/, image)], { type: "image/svg+xml" });
  }
  const blob = await new Promise<Blob | null>((resolve) => sheet.canvas.toBlob(resolve));
  if (!blob) throw new Error("The browser could not make the image.");
  return blob;
}
