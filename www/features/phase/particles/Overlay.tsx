import { type ReadonlySignal, useComputed, useSignal, useSignalEffect } from "@preact/signals";
import { useEffect, useRef } from "preact/hooks";

import type { Frame } from "../../../solver/types.ts";
import { appearance } from "../../../ui/appearance.ts";
import { styleOf } from "../../../ui/paint.ts";
import type { Foreground } from "../../../ui/plots.ts";
import { watchers } from "./swarm.ts";

/** A canvas over a chart. While it is in view, it is drawn again whenever a signal that `draw` reads has changed. */
export function Overlay({ layout, draw }: { layout: ReadonlySignal<Frame[]>; draw: Foreground }) {
  const canvasRef = useRef<HTMLCanvasElement>(null);
  const inView = useSignal(false);

  useEffect(() => {
    const observer = new IntersectionObserver(
      (entries) => (inView.value = entries.at(-1)?.isIntersecting ?? true),
    );
    if (canvasRef.current) observer.observe(canvasRef.current);
    return () => observer.disconnect();
  }, [inView]);

  useSignalEffect(() => {
    if (!inView.value) return;
    watchers.value = watchers.peek() + 1;
    return () => (watchers.value = watchers.peek() - 1);
  });

  // Reading the CSS forces a layout, so it is not done for every frame.
  const look = useComputed(() => {
    const [frames, canvas] = [layout.value, canvasRef.current, appearance.value];
    return canvas ? { canvas, frames, style: styleOf(canvas) } : undefined;
  });

  useSignalEffect(() => {
    const context = inView.value && look.value?.canvas.getContext("2d");
    if (!look.value || !context) return;
    const { canvas, frames, style } = look.value;
    const { left = 0, top = 0, width = 1, height = 1 } = frames[0] ?? {};
    const [across, down] = [Math.round(width * devicePixelRatio), Math.round(height * devicePixelRatio)];
    if (canvas.width !== across || canvas.height !== down) [canvas.width, canvas.height] = [across, down];
    context.setTransform(
      devicePixelRatio,
      0,
      0,
      devicePixelRatio,
      -left * devicePixelRatio,
      -top * devicePixelRatio,
    );
    context.clearRect(left, top, width + 1, height + 1);
    draw(context, style, frames);
  });

  const { left = 0, top = 0, width = 1, height = 1 } = layout.value[0] ?? {};
  const place = { left: `${left}px`, top: `${top}px`, width: `${width}px`, height: `${height}px` };
  return <canvas ref={canvasRef} class="particles" style={place} aria-hidden="true" />;
}
