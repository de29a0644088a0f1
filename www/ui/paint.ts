/** Hands figures to the engine, in the style that the CSS gives. */

import { discard } from "../solver/discard.ts";
import type { Bindings } from "../solver/engine.ts";
import type { Cloud, Figure, Frame, Style } from "../solver/types.ts";

/** The value of a CSS variable at `element`, as red, green and blue. */
function colourOf(element: HTMLElement, name: string): Style["ink"] {
  // Whatever its notation, an sRGB colour comes back from `color` as `rgb(…)`.
  element.style.color = `var(${name})`;
  const [red = 0, green = 0, blue = 0] = getComputedStyle(element).color.match(/\d+/g)?.map(Number) ?? [];
  return [red, green, blue];
}

/** The style comes from the CSS variables in force at the canvas. */
export function styleOf(canvas: HTMLCanvasElement): Style {
  const css = getComputedStyle(canvas);
  return {
    ink: colourOf(canvas, "--ink"),
    muted: colourOf(canvas, "--muted"),
    rule: colourOf(canvas, "--rule"),
    accent: colourOf(canvas, "--accent"),
    contrast: colourOf(canvas, "--contrast"),
    paper: colourOf(canvas, "--card"),
    font: css.fontFamily,
    fontSize: parseFloat(css.fontSize),
    lineWidth: parseFloat(css.getPropertyValue("--plot-line")),
  };
}

type Picture = InstanceType<Bindings["Picture"]>;

/** The engine keeps the last cloud, so that turning it reads and evaluates nothing again. */
let kept: { cloud: Cloud; picture: Picture } | undefined;

function withPicture<Result>(engine: Bindings, figure: Figure, use: (picture: Picture) => Result): Result {
  const read = () => new engine.Picture(JSON.stringify({ [figure.kind]: figure }));
  if (figure.kind === "stage" && "cloud" in figure.backdrop) {
    const { cloud, camera } = figure.backdrop.cloud;
    if (kept?.cloud !== cloud) {
      const picture = read();
      discard(kept?.picture);
      kept = { cloud, picture };
    }
    const { picture } = kept;
    try {
      picture.aim(JSON.stringify(camera), JSON.stringify(figure.scenery));
      return use(picture);
    } catch (error) {
      // After a trap it would refuse every call.
      kept = undefined;
      discard(picture);
      throw error;
    }
  }
  const picture = read();
  try {
    return use(picture);
  } finally {
    discard(picture);
  }
}

/** Draws on a blank canvas, and says where each chart landed. */
export function paint(
  engine: Bindings,
  figure: Figure,
  canvas: HTMLCanvasElement,
  pixelRatio: number,
  style: Style,
) {
  const frames = withPicture(engine, figure, (picture) =>
    picture.draw(canvas, pixelRatio, JSON.stringify(style)),
  );
  return JSON.parse(frames) as Frame[];
}
