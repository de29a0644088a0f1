import { signal, useSignal } from "@preact/signals";
import { useMemo, useRef } from "preact/hooks";

import type { Frame } from "../../solver/types.ts";
import { clamp } from "../../state/ranges.ts";
import { KEY_STEPS, takeArrow } from "../../ui/arrows.ts";
import type { Pair } from "../../ui/frame.ts";
import { legend } from "./captions.ts";
import { turn } from "./cloud.ts";
import { gestureListeners, type Gestures } from "./gestures.ts";
import { aimed, canKick, deliver, drag, kickInWords } from "./kick.ts";
import { turnOption } from "./options.ts";
import { releaseAt } from "./particles/swarm.ts";
import { pointBehind } from "./places.ts";
import { readAt } from "./probe.ts";
import { FACTORS, rezoom, settleZoom, stepZoom, zoom, ZOOM_STEP } from "./zoom.ts";

/** Degrees that a cloud turns by a drag across it, and by a key. */
const TURN = { drag: 240, key: 5 };
const ZOOM_KEYS: Record<string, number | undefined> = {
  "+": ZOOM_STEP,
  "=": ZOOM_STEP,
  "-": 1 / ZOOM_STEP,
  0: 0,
};

/** Whether drags kick even where they would turn, pan or scroll. */
const isKicking = signal(false);

function settle() {
  turnOption.settle();
  settleZoom();
}

function ZoomButtons({ frame: { left, top, width, height } }: { frame: Frame }) {
  const { factor } = zoom.value;
  return (
    <span class="zoom" style={{ "--left": `${left + width}px`, "--top": `${top + height}px` }}>
      <button
        type="button"
        aria-label="Zoom out"
        disabled={factor <= FACTORS[0]}
        onClick={() => stepZoom(1 / ZOOM_STEP)}
      >
        −
      </button>
      <button
        type="button"
        aria-label="Zoom in"
        disabled={factor >= FACTORS[1]}
        onClick={() => stepZoom(ZOOM_STEP)}
      >
        +
      </button>
    </span>
  );
}

function KickButton({ frame: { left, top, height }, isNeeded }: { frame: Frame; isNeeded: boolean }) {
  return (
    <button
      type="button"
      class={isNeeded ? "kick needed" : "kick"}
      style={{ left: `${left}px`, top: `${top + height}px` }}
      title="Drag to kick"
      aria-pressed={isKicking.value}
      onClick={() => (isKicking.value = !isKicking.value)}
    >
      Kick
    </button>
  );
}

function Arrow({ frame, tail, head }: { frame: Frame; tail: Pair; head: Pair }) {
  const [right, up] = [(head[0] - tail[0]) * frame.width, (head[1] - tail[1]) * frame.height];
  const place = { left: `${100 * tail[0]}%`, bottom: `${100 * tail[1]}%` };
  return (
    <span
      class="arrow"
      style={{ ...place, width: `${Math.hypot(right, up)}px`, rotate: `${-Math.atan2(up, right)}rad` }}
    />
  );
}

/** Lies over the large chart. It reads off values, releases and kicks the particles, zooms, pans, and turns a cloud. */
export function Surface({ frame, canZoom }: { frame: Frame; canZoom: boolean }) {
  /** In shares of the chart, rightwards and upwards. */
  const mark = useSignal<Pair>();
  const isCloud = frame.lens !== null;
  const valuesAt = ([u, v]: Pair): Pair => [
    frame.x[0] + u * (frame.x[1] - frame.x[0]),
    frame.y[0] + v * (frame.y[1] - frame.y[0]),
  ];
  const release = (place: Pair) => releaseAt(pointBehind(frame, valuesAt(place)));
  const canMove = isCloud || zoom.value.factor > 1;
  const dragsKick = canKick.value && (isKicking.value || !canMove);

  const gestures: Gestures = {
    hover: (place) => (mark.value = place),
    tap: (place) => release((mark.value = place)),
    drag(from, to) {
      const [right, up] = [to[0] - from[0], to[1] - from[1]];
      if (dragsKick) drag.value = { from: drag.value?.from ?? from, to };
      else if (isCloud) turn([TURN.drag * right, TURN.drag * up]);
      else if (zoom.value.factor > 1) rezoom(1, undefined, [right, up]);
      if (mark.value) mark.value = [mark.value[0] + right, mark.value[1] + up];
    },
    zoom(ratio, about, move) {
      drag.value = undefined;
      if (canZoom) rezoom(ratio, about, move);
    },
    drop: () => deliver(frame),
    end() {
      drag.value = undefined;
      settle();
    },
  };
  const latest = useRef(gestures);
  latest.current = gestures;
  const listeners = useMemo(() => gestureListeners(() => latest.current), []);

  function press(event: KeyboardEvent) {
    const [arrow, ratio, [u, v]] = [takeArrow(event), ZOOM_KEYS[event.key], mark.value ?? [0.5, 0.5]];
    const aim = drag.value;
    if (aim && arrow)
      drag.value = { ...aim, to: [aim.to[0] + arrow[0] / KEY_STEPS, aim.to[1] + arrow[1] / KEY_STEPS] };
    else if (aim && event.key === "Enter") deliver(frame);
    else if (aim && event.key === "Escape") drag.value = undefined;
    else if (event.key.toLowerCase() === "k" && !event.ctrlKey && !event.metaKey && canKick.value)
      drag.value = { from: [u, v], to: [u, v] };
    else if (arrow && event.shiftKey) rezoom(1, undefined, [-arrow[0] / KEY_STEPS, -arrow[1] / KEY_STEPS]);
    else if (arrow && isCloud) turn([TURN.key * arrow[0], TURN.key * arrow[1]]);
    else if (arrow)
      mark.value = [clamp(u + arrow[0] / KEY_STEPS, [0, 1]), clamp(v + arrow[1] / KEY_STEPS, [0, 1])];
    else if (ratio !== undefined && !event.ctrlKey && !event.metaKey) gestures.zoom(ratio, [u, v], [0, 0]);
    else if (event.key === "Enter") release([u, v]);
    else if (event.key === "Escape") mark.value = undefined;
  }

  const place = !isCloud && mark.value?.every((share) => share >= 0 && share <= 1) ? mark.value : undefined;
  const kick = aimed(frame);
  const aiming = drag.value && [kick ? `Kick ${kickInWords(kick)}` : "Aim the kick"];
  const reading = aiming ?? (place ? readAt(frame, valuesAt(place)) : []);
  const { left, top, width, height } = frame;
  return (
    <>
      <span
        class={dragsKick && isKicking.value ? "surface kicking" : canMove ? "surface draggable" : "surface"}
        style={{ left: `${left}px`, top: `${top}px`, width: `${width}px`, height: `${height}px` }}
        role="application"
        aria-label={`${isCloud ? "Turn the cloud" : "Read off values"} with the arrow keys. Enter releases the particles, plus and minus zoom, and Shift with an arrow pans. K begins a kick, which the arrows aim and Enter gives.`}
        tabIndex={0}
        {...listeners}
        onPointerLeave={({ pointerType }) => pointerType === "mouse" && (mark.value = undefined)}
        onKeyDown={press}
        onKeyUp={settle}
        onBlur={() => {
          mark.value = drag.value = undefined;
          settle();
        }}
      >
        {place && <span class="mark" style={{ left: `${100 * place[0]}%`, bottom: `${100 * place[1]}%` }} />}
        {kick && <Arrow frame={frame} tail={kick.tail} head={kick.head} />}
        {reading.length === 0 && legend.value && <span class="legend">{legend.value}</span>}
        <output class="reading">
          {reading.map((text) => (
            <span key={text}>{text} </span>
          ))}
        </output>
      </span>
      {canKick.value && <KickButton frame={frame} isNeeded={canMove} />}
      {canZoom && <ZoomButtons frame={frame} />}
    </>
  );
}
