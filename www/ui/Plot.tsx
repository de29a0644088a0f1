import { type ReadonlySignal, type Signal, signal, useSignal, useSignalEffect } from "@preact/signals";
import type { ComponentChildren } from "preact";
import { useEffect, useRef } from "preact/hooks";

import { messageOf } from "../solver/engine.ts";
import type { Figure, Frame } from "../solver/types.ts";
import { bindings } from "../state/signals.ts";
import { appearance } from "./appearance.ts";
import { Message } from "./Message.tsx";
import { paint, styleOf } from "./paint.ts";
import { type Foreground, registerPlot, type ShownPlot } from "./plots.ts";

/** Counts what makes every canvas stale: a font that arrives, or a move to another screen. */
const redrawCount = signal(0);

function watchPixelRatio() {
  redrawCount.value++;
  matchMedia(`(resolution: ${devicePixelRatio}dppx)`).addEventListener("change", watchPixelRatio, {
    once: true,
  });
}
watchPixelRatio();
document.fonts.addEventListener("loadingdone", () => redrawCount.value++);

interface Props {
  figure: ReadonlySignal<Figure | undefined>;
  /** The text alternative. */
  label: string;
  /** What it is saved as, where a panel has several plots. */
  name?: string;
  /** Gets the place of each chart after each drawing, in the order of drawing. */
  layout?: Signal<Frame[]>;
  /** An overlay. Positioned absolutely, it has the coordinates of `layout`. */
  children?: ComponentChildren;
  /** What a saved figure holds of the overlay. */
  foreground?: Foreground;
  source?: ShownPlot["source"];
}

/** A canvas that fills its box and redraws at most once a frame. */
export function Plot({ figure, label, name, layout, children, foreground, source }: Props) {
  const canvasRef = useRef<HTMLCanvasElement>(null);
  const size = useSignal<DOMRectReadOnly>();
  const failure = useSignal<string>();

  useEffect(() => {
    const observer = new ResizeObserver(([entry]) => (size.value = entry?.contentRect));
    if (canvasRef.current) observer.observe(canvasRef.current);
    return () => observer.disconnect();
  }, [size]);

  useEffect(() => {
    if (canvasRef.current)
      return registerPlot({ name, canvas: canvasRef.current, figure, foreground, source });
  }, [name, figure, foreground, source]);

  useSignalEffect(() => {
    const [canvas, engine, shown, box] = [
      canvasRef.current,
      bindings.value,
      figure.value,
      size.value,
      redrawCount.value,
      appearance.value,
    ];
    if (!canvas || !engine || !box) return;
    const frame = requestAnimationFrame(() => {
      canvas.width = Math.round(box.width * devicePixelRatio);
      canvas.height = Math.round(box.height * devicePixelRatio);
      failure.value = undefined;
      let frames: Frame[] = [];
      try {
        if (shown && canvas.width && canvas.height) {
          frames = paint(engine, shown, canvas, devicePixelRatio, styleOf(canvas));
        }
      } catch (error) {
        failure.value = `No picture: ${messageOf(error)}`;
        // The overlay stays, and so keeps the focus.
        return;
      }
      if (layout && JSON.stringify(frames) !== JSON.stringify(layout.peek())) layout.value = frames;
    });
    return () => cancelAnimationFrame(frame);
  });

  return (
    <span class="plot">
      <canvas ref={canvasRef} role="img" aria-label={label} />
      {children}
      {failure.value && (
        <span class="notice">
          <Message text={failure.value} />
        </span>
      )}
    </span>
  );
}
