/** The method's choices as a form shows them. */

import type { Choices } from "../../solver/types.ts";

const TITLES = ["Points", "Simulation", "Fit", "Training"] as const;

export const CHOICES: Record<keyof Choices, { group: (typeof TITLES)[number]; label: string }> = {
  window: { group: "Points", label: "Windows" },
  start: { group: "Points", label: "Start point" },
  scales: { group: "Points", label: "Scales" },
  stationary_points: { group: "Points", label: "Stationary points" },
  stationary_gap: { group: "Points", label: "Time between them" },
  alpha: { group: "Points", label: "Share from paths, α" },
  training_alpha: { group: "Points", label: "α of training points" },
  evenness: { group: "Points", label: "Evenness of reference points" },
  grid: { group: "Points", label: "Grid" },
  boxes: { group: "Points", label: "Boxes" },
  training_points: { group: "Points", label: "Training points" },
  reference_points: { group: "Points", label: "Reference points" },
  scheme: { group: "Simulation", label: "Scheme" },
  time_step: { group: "Simulation", label: "Time step" },
  tolerance: { group: "Simulation", label: "Tolerance" },
  observable: { group: "Simulation", label: "Observable" },
  forward_start: { group: "Simulation", label: "Forward start" },
  forward_paths: { group: "Simulation", label: "Forward paths" },
  forward_gap: { group: "Simulation", label: "Forward gap" },
  forward_slices: { group: "Simulation", label: "Forward slices" },
  backward_paths: { group: "Simulation", label: "Backward paths" },
  backward_gap: { group: "Simulation", label: "Backward gap" },
  backward_slices: { group: "Simulation", label: "Backward slices" },
  forward_window: { group: "Fit", label: "Forward window" },
  backward_window: { group: "Fit", label: "Backward window" },
  fitted_modes: { group: "Fit", label: "Fitted modes" },
  forward_data: { group: "Training", label: "Data for P₀ and P" },
  width: { group: "Training", label: "Width" },
  depth: { group: "Training", label: "Depth" },
  shortcut: { group: "Training", label: "Shortcut" },
  operator_lag: { group: "Training", label: "Operator lag" },
  operator_weight: { group: "Training", label: "Operator weight" },
  adam_iterations: { group: "Training", label: "Adam iterations" },
  polish_iterations: { group: "Training", label: "Polish iterations" },
  refine_eigenvalue: { group: "Training", label: "Refine λ" },
  aim: { group: "Training", label: "Error aimed at" },
};

export const CHOICE_GROUPS = TITLES.map((title) => ({
  title,
  names: (Object.keys(CHOICES) as (keyof Choices)[]).filter((name) => CHOICES[name].group === title),
}));
