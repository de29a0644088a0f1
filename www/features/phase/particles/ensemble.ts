/** The engine's particles, with what they have done lately. */

import { batch, signal } from "@preact/signals";

import { discard } from "../../../solver/discard.ts";
import { type Bindings, messageOf } from "../../../solver/engine.ts";
import type { Forecast, Moment, Reading, State } from "../../../solver/types.ts";

/** At normal speed, a period of the oscillation takes this long on the screen. */
const SECONDS_PER_BEAT = 3;
/** The periods that the trace shows. */
const TRACED_BEATS = 5;
/** The most points in the trail of the mean of Q. */
const TRAIL_POINTS = 1500;

type Particles = InstanceType<Bindings["Particles"]>;

export class Ensemble {
  readonly states: State[];
  /** A period, unless the decay is quicker; and the time that the trace shows. */
  readonly beat: number;
  readonly span: number;
  /** There is none until the particles have a Q. */
  readonly forecast = signal<Forecast>();
  /** Changes whenever the particles do. */
  readonly reading = signal<Reading>();
  /** Where they were last released. */
  readonly origin = signal<number[]>([]);
  /** Why they have stopped, if they have. */
  readonly failure = signal<string>();
  /** For each particle: Re Q, Im Q, and its states. */
  places: Float32Array = new Float32Array();
  /** The trace, oldest first. */
  moments: Moment[] = [];
  /** The mean of Q since the forecast began. */
  trail: Reading[] = [];
  /** Effects are cleaned up a frame late, so a freed ensemble may still be called. It then does nothing. */
  #particles?: Particles;

  constructor(particles: Particles, states: State[]) {
    [this.#particles, this.states, this.beat] = [particles, states, particles.beat()];
    this.span = TRACED_BEATS * this.beat;
  }

  release(point: number[]) {
    this.#gather((particles) => particles.release(Float64Array.from(point)));
  }

  /** The same, but half of them first get a kick of this `size` to one `state`. */
  kick(point: number[], state: number, size: number) {
    this.#gather((particles) => particles.kick(Float64Array.from(point), state, size));
  }

  /** `set` is JSON. */
  retune(model: string, set: string) {
    this.#change((particles) => particles.retune(model, set));
  }

  /** Gives them the Q of a mode. `visits` are stationary points. */
  dye(fields: unknown, mode: number, [re, im]: [number, number], visits: number[][]) {
    this.#change((particles) => {
      particles.dye(JSON.stringify(fields), mode, re, im, JSON.stringify(visits));
      this.#beginForecast(particles);
    });
  }

  advance(seconds: number) {
    if (this.failure.peek() !== undefined) return;
    this.#change((particles) => {
      const fresh = JSON.parse(particles.advance((this.beat * seconds) / SECONDS_PER_BEAT)) as Moment[];
      const oldest = (fresh.at(-1)?.time ?? 0) - this.span;
      this.moments = [...this.moments.filter(({ time }) => time >= oldest), ...fresh];
    });
  }

  free() {
    discard(this.#particles);
    this.#particles = undefined;
  }

  /** `start` gives the first moment. */
  #gather(start: (particles: Particles) => string) {
    this.#change((particles) => {
      const first = JSON.parse(start(particles)) as Moment;
      [this.moments, this.origin.value] = [[first], first.lead];
      this.#beginForecast(particles);
    });
  }

  #beginForecast(particles: Particles) {
    this.forecast.value = (JSON.parse(particles.forecast()) as Forecast | null) ?? undefined;
    this.trail = [];
  }

  #change(change: (particles: Particles) => void) {
    const particles = this.#particles;
    if (!particles) return;
    batch(() => {
      try {
        change(particles);
        const [reading, forecast] = [JSON.parse(particles.reading()) as Reading, this.forecast.peek()];
        const due = forecast && forecast.since + (this.trail.length * forecast.horizon) / TRAIL_POINTS;
        if (forecast && reading.time >= (due ?? 0) && reading.time <= forecast.since + forecast.horizon)
          this.trail.push(reading);
        this.places = particles.places();
        [this.reading.value, this.failure.value] = [reading, undefined];
      } catch (error) {
        this.failure.value = messageOf(error);
      }
    });
  }
}
