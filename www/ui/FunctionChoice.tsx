import { batch } from "@preact/signals";

import type { Function as Field, Part } from "../solver/types.ts";
import { fieldOption, partOption } from "../state/view.ts";

/** Each picture, under its plain name. A density and the isostable have only one part. */
const PICTURES: [Field, Part, string][] = [
  ["q", "phase", "Phase, arg Q"],
  ["q", "modulus", "Strength of the phase, |Q|"],
  ["q", "real", "Real part, Re Q"],
  ["q", "imaginary", "Imaginary part, Im Q"],
  ["isostable", "real", "Distance from the cycle, Σ"],
  ["p0", "modulus", "Where it spends its time, P₀"],
  ["p", "phase", "Phase of the density’s wave, arg P"],
  ["p", "modulus", "Height of that wave, |P|"],
  ["p", "real", "Real part of that wave, Re P"],
  ["p", "imaginary", "Imaginary part of that wave, Im P"],
];

interface Props {
  /** The functions that have been computed. */
  functions: readonly Field[];
  field: Field;
  part: Part;
  /** Has the isostable computed. Without it, that is not offered. */
  onIsostable?: () => void;
}

const hasParts = (field: Field) => field === "q" || field === "p";

function choose(field: Field, part: Part) {
  batch(() => {
    fieldOption.choose(field === "q" ? undefined : field);
    if (hasParts(field)) partOption.choose(part);
  });
}

/** The choice of a function, and of a part of it. */
export function FunctionChoice({ functions, field, part, onIsostable }: Props) {
  const keyOf = (of: Field, its: Part) => (hasParts(of) ? `${of} ${its}` : of);
  const pictures = PICTURES.filter(([of]) => of !== "isostable" || onIsostable);
  return (
    <select
      class="function-choice"
      aria-label="Function shown"
      value={keyOf(field, part)}
      onChange={({ currentTarget }) => {
        const picture = pictures[currentTarget.selectedIndex];
        if (picture) choose(picture[0], picture[1]);
        if (picture?.[0] === "isostable") onIsostable?.();
      }}
    >
      {pictures.map(([of, its, name]) => (
        <option
          key={name}
          value={keyOf(of, its)}
          disabled={of !== "q" && of !== "isostable" && !functions.includes(of)}
        >
          {name}
        </option>
      ))}
    </select>
  );
}
