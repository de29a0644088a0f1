/** What the page calls the functions and the five steps. */

import type { Step } from "../solver/types.ts";

export const FIELD_NAMES = {
  q: "Q",
  p: "P",
  isostable: "Σ",
  p0: (
    <>
      P<sub>0</sub>
    </>
  ),
};

export const STEP_TITLES: Record<Step, string> = {
  points: "Choose points",
  simulate: "Simulate",
  decay: "Fit the decay",
  "least-squares": "Least squares",
  train: "Train",
};
