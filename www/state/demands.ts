/** Words for what the library says would make a run long. docs/reference/limits.md has the rules. */

import type { Choices, Expense } from "../solver/types.ts";
import { bindings, type Scene } from "./signals.ts";

function inWords(expense: Expense, choices: Choices): string {
  switch (expense.type) {
    case "thorough-effort":
      return "thorough effort";
    case "modes":
      return `${expense.count} modes`;
    case "paper-recipe":
      return "the paper’s recipe";
    case "states":
      return `a model of ${expense.count} states`;
    case "operations":
      return `a model of ${expense.count} operations`;
    case "choice":
      return `${expense.name} = ${JSON.stringify(choices[expense.name as keyof Choices])}`;
  }
}

/** What would make the run long, each to follow "It asks for". A short run has none. */
export function demandsOf({ model, settings }: Pick<Scene, "model" | "settings">): string[] {
  const expenses = JSON.parse(bindings.value?.expenses(model, JSON.stringify(settings)) ?? "[]") as Expense[];
  return expenses.map((expense) => inWords(expense, settings.choices));
}
