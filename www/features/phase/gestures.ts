/** Turns pointers and the wheel on one element into taps, drags and zooms. */

import { clamp } from "../../state/ranges.ts";
import type { Pair } from "../../ui/frame.ts";

/** A pointer that has moved fewer pixels is still a tap. */
const SLOP = 5;
/** Pixels of a wheel's turn that double the size, and the pause that ends its gesture. */
const WHEEL = { doubling: 300, milliseconds: 200 };
/** A trackpad's pinch comes as a wheel with Ctrl, in much smaller steps. A mouse's are capped to match. */
const PINCH = { doubling: 70, most: 25 };
const PIXELS_PER_LINE = 33;

/** Places and moves are in shares of the element, rightwards and upwards. */
export interface Gestures {
  hover: (place: Pair) => void;
  tap: (place: Pair) => void;
  drag: (from: Pair, to: Pair) => void;
  zoom: (ratio: number, about: Pair, move: Pair) => void;
  /** The pointer that dragged has been lifted. A drag that the browser takes over only ends. */
  drop: () => void;
  end: () => void;
}

function placeOf(event: MouseEvent): Pair {
  const { left, bottom, width, height } = (event.currentTarget as Element).getBoundingClientRect();
  return [(event.clientX - left) / width, (bottom - event.clientY) / height];
}

/** A wheel is left alone wherever it would scroll something. */
function pageScrolls(): boolean {
  return window.top !== window || document.documentElement.scrollHeight > innerHeight + 1;
}

/** The element's listeners. `current` gives what to do at the time of each event. */
export function gestureListeners(current: () => Gestures) {
  const held = new Map<number, Pair>();
  let down: PointerEvent | undefined;
  let timer: number | undefined;
  return {
    onPointerDown(event: PointerEvent) {
      if (event.button !== 0) return;
      (event.currentTarget as Element).setPointerCapture(event.pointerId);
      held.set(event.pointerId, placeOf(event));
      down = held.size === 1 ? event : undefined;
    },
    onPointerMove(event: PointerEvent) {
      const [from, to] = [held.get(event.pointerId), placeOf(event)];
      if (!from) {
        current().hover(to);
        return;
      }
      if (down && Math.hypot(event.clientX - down.clientX, event.clientY - down.clientY) < SLOP) return;
      down = undefined;
      held.set(event.pointerId, to);
      const other = [...held].find(([id]) => id !== event.pointerId)?.[1];
      if (!other) {
        current().drag(from, to);
        return;
      }
      const apart = ([x, y]: Pair) => Math.hypot(x - other[0], y - other[1]) || 1;
      const half = (axis: 0 | 1, end: Pair, sign: number) => (end[axis] + sign * from[axis]) / 2;
      current().zoom(
        apart(to) / apart(from),
        [half(0, other, 1), half(1, other, 1)],
        [half(0, to, -1), half(1, to, -1)],
      );
    },
    onPointerUp(event: PointerEvent) {
      if (down) current().tap(placeOf(event));
      else if (held.size === 1) current().drop();
    },
    onLostPointerCapture({ pointerId }: PointerEvent) {
      held.delete(pointerId);
      down = undefined;
      if (held.size === 0) current().end();
    },
    onWheel(event: WheelEvent) {
      if (!event.ctrlKey && pageScrolls()) return;
      event.preventDefault();
      const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : PIXELS_PER_LINE);
      const doublings = event.ctrlKey
        ? clamp(pixels, [-PINCH.most, PINCH.most]) / PINCH.doubling
        : pixels / WHEEL.doubling;
      current().zoom(2 ** -doublings, placeOf(event), [0, 0]);
      clearTimeout(timer);
      timer = setTimeout(() => current().end(), WHEEL.milliseconds);
    },
  };
}
