import type { Step } from "../../solver/types.ts";
import { STEPS } from "../../state/viewKeys.ts";
import { ManualLink } from "../../ui/ManualLink.tsx";
import { STEP_TITLES } from "../../ui/names.tsx";

const PAPER = "https://arxiv.org/abs/2508.20339";

const STEP_TEXTS: Record<Step, string> = {
  points: "where the system goes, and around there. No grid is needed, so many states are no obstacle.",
  simulate: "noisy paths from those points, and average over them.",
  decay: "of those averages. Its rate and its frequency give the eigenvalue.",
  "least-squares": "turns the decay from each point into a rough value of Q there.",
  train: "a small neural network to pass near those values and to obey Q’s equation.",
};

/** The page, for someone who has not met the method. */
export function AboutSheet() {
  return (
    <div class="about">
      <p>
        A neuron or a chemical clock goes round and round, but noise makes each lap a little different. Copies
        that start together drift apart. eigendrift finds how far round its cycle each state is, its{" "}
        <b>phase</b>, and how soon the noise wipes that timing out. Everything is computed now, on your own
        device. <ManualLink>The manual</ManualLink> has a primer and worked examples.
      </p>
      <h3>The picture</h3>
      <ul>
        <li>
          <b>Each dot</b> is one copy of the system, with noise of its own. The large one also draws the trace
          against time, where you can see the mean of them all die away.
        </li>
        <li>
          <b>The colour</b> is the phase. It is the angle of a complex number, Q, that every state is given.
        </li>
        <li>
          <b>The white lines</b>, called isochrons, join states of equal phase. Copies that start on one line
          keep the same time, on average.
        </li>
        <li>
          <b>The arrowed loop</b> is the cycle that the system would follow without noise. A full circle is a
          state where it would rest, and a hollow or half-full one is a balance that it would leave.
        </li>
        <li>
          <b>Beyond the dashed line</b> few paths go, so Q is only a guess there, and its colours are pale.
        </li>
      </ul>
      <h3>What makes Q special</h3>
      <p>
        The small square shows each dot at its value of Q. The dots scatter, yet their mean follows a perfect
        spiral, e<sup>λ₁t</sup>. The imaginary part of the <b>eigenvalue</b> λ₁ says how fast the spiral
        turns, which gives the period. Its real part says how fast it shrinks, which is how fast the phase is
        forgotten. In the language of operators, Q is the slowest oscillating eigenfunction of the backward
        (Koopman) operator. Its forward (Fokker–Planck) partner P is the wave by which a disturbed crowd
        settles to its steady density, P₀.
      </p>
      <h3>The five steps</h3>
      <ol>
        {STEPS.map((step) => (
          <li key={step}>
            <b>{STEP_TITLES[step]}</b> {STEP_TEXTS[step]}
          </li>
        ))}
      </ol>
      <p>
        Click a step under the picture to look inside it, or open <b>Lessons</b> to test your intuition. The
        method is that of Kreider, Thomas and Li,{" "}
        <a href={PAPER} target="_blank" rel="noreferrer">
          Artificial neural network solver for Fokker-Planck and Koopman eigenfunctions
        </a>{" "}
        (2025).
      </p>
    </div>
  );
}
