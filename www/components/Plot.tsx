import { type ReadonlySignal, signal, useSignal, useSignalEffect } from "@preact/signals";
import { useEffect, useRef } from "preact/hooks";

import { messageOf } from "../api/engine.ts";
import type { Figure, Style } from "../generated/types.ts";
import { bindings } from "../page/state.ts";

/** Counts what makes every canvas stale: a font that arrives, or a move to another screen. */
const epoch = signal(0);

function watchPixelRatio() {
  epoch.value++;
  matchMedia(`(resolution: ${devicePixelRatio}dppx)`).addEventListener("change", watchPixelRatio, {
    once: true,
  });
}
watchPixelRatio();
document.fonts.addEventListener("loadingdone", () => epoch.value++);

/** The style comes from the CSS variables in force at the canvas. */
function styleOf(canvas: HTMLCanvasElement, bare: boolean): Style {
  const css = getComputedStyle(canvas);
  const colour = (name: string): Style["ink"] => {
    // Whatever its notation, an sRGB colour comes back from `color` as `rgb(…)`.
    canvas.style.color = `var(${name})`;
    const [red = 0, green = 0, blue = 0] = css.color.match(/\d+/g)?.map(Number) ?? [];
    return [red, green, blue];
  };
  return {
    ink: colour("--ink"),
    muted: colour("--muted"),
    rule: colour("--rule"),
    accent: colour("--accent"),
    contrast: colour("--contrast"),
    font: css.fontFamily,
    fontSize: parseFloat(css.fontSize),
    lineWidth: parseFloat(css.getPropertyValue("--plot-line")),
    bare,
  };
}

interface Props {
  figure: ReadonlySignal<Figure | undefined>;
  /** The text alternative. A plot without one is a thumbnail: decorative, and drawn without axes. */
  label?: string;
}

/** A canvas that fills its box and redraws at most once a frame. */
export function Plot({ figure, label }: Props) {
  const canvasRef = useRef<HTMLCanvasElement>(null);
  const size = useSignal<DOMRectReadOnly>();
  const failure = useSignal<string>();
  const bare = label === undefined;

  useEffect(() => {
    const observer = new ResizeObserver(([entry]) => (size.value = entry?.contentRect));
    if (canvasRef.current) observer.observe(canvasRef.current);
    return () => observer.disconnect();
  }, [size]);

  useSignalEffect(() => {
    const [canvas, engine, shown, box] = [
      canvasRef.current,
      bindings.value,
      figure.value,
      size.value,
      epoch.value,
    ];
    if (!canvas || !engine || !box) return;
    const frame = requestAnimationFrame(() => {
      canvas.width = Math.round(box.width * devicePixelRatio);
      canvas.height = Math.round(box.height * devicePixelRatio);
      failure.value = undefined;
      if (!shown || !canvas.width || !canvas.height) return;
      try {
        engine.draw(canvas, devicePixelRatio, JSON.stringify(shown), JSON.stringify(styleOf(canvas, bare)));
      } catch (error) {
        failure.value = `No picture: ${messageOf(error)}`;
      }
    });
    return () => cancelAnimationFrame(frame);
  });

  return (
    <span class="plot">
      <canvas ref={canvasRef} role="img" aria-label={label} aria-hidden={!label} />
      {failure.value && <span class="notice">{failure.value}</span>}
    </span>
  );
}
