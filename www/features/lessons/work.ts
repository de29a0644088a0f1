/** What the reader has answered in a lesson. This browser keeps it, and no link holds it. */

import { del, get, set } from "idb-keyval";

import type { Eigenvalue } from "../../solver/types.ts";
import { fragmentOf, PAGE_ADDRESS } from "../../state/address.ts";
import { outlineOf, type Scene } from "../../state/signals.ts";
import { dataAddress } from "../../ui/files.ts";
import { figureFile, type Panel, panelOf, plainScene, USUAL_OPTIONS } from "../../ui/plate.ts";
import { shownPlots } from "../../ui/plots.ts";
import { isForgetful, store, storedObject } from "./storage.ts";

const PREFIX = "eigendrift.work.";
const DOTS_PER_INCH = 200;
const AS_ON_THE_PAGE = { ...USUAL_OPTIONS, fades: true, light_isochrons: true };
/** Two of the charts beside the large picture fit beside it on paper too. */
const ASIDE = { width: 44, type_size: 6 };

/** A run that the page showed. */
export interface Sighting {
  /** The model's title, and its parameters. */
  caption: string;
  link?: string;
  lambda1?: Eigenvalue;
}

export interface Attachment extends Sighting {
  /** What its figures are kept under. They are too large for `localStorage`. */
  key: string;
}

export interface Attempt {
  /** Counted from 1. */
  guess?: number;
  text?: string;
}

export interface Answer extends Attempt {
  /** What stood here when the reader first tried the question. */
  first?: Attempt;
  /** The run that the reader then saw. */
  seen?: Sighting;
  attachments?: Attachment[];
}

export interface Work {
  student?: string;
  /** By the question's number. */
  answers?: Record<number, Answer>;
}

/** A PNG as an address, and its width in millimetres. */
export interface Image {
  address: string;
  width: number;
}

/** This visit's figures, which work even where the browser stores nothing. */
const images = new Map<string, Image[]>();

export async function imagesOf({ key }: Attachment): Promise<Image[]> {
  try {
    return images.get(key) ?? (await get<Image[]>(key)) ?? [];
  } catch {
    return [];
  }
}

/** Without a scene, it is of a recording. */
export function sighting(of: Scene | undefined): Sighting {
  if (!of) return { caption: "A recording" };
  const { title, parameters = [] } = outlineOf(of.model, JSON.stringify(of.settings.set)) ?? {};
  const [fragment, swept] = [fragmentOf(plainScene(of)), of.view.panel === "sweep" && of.view.sweepOver];
  const values = parameters.map(({ name, value }) =>
    name === swept ? `${name} swept` : `${name} = ${value}`,
  );
  return {
    caption: [title, values.join(", ")].filter(Boolean).join(": "),
    link: fragment && PAGE_ADDRESS + fragment,
    lambda1: of.recorded ?? undefined,
  };
}

async function photograph(panel: Panel): Promise<Image> {
  const look = { ...AS_ON_THE_PAGE, ...(panel.figure.kind === "aside" && ASIDE) };
  return {
    address: await dataAddress(await figureFile([panel], look, "png", DOTS_PER_INCH)),
    width: look.width,
  };
}

/** The plots on show, gathered by the runs that they are from. */
function panelsByRun(): Panel[][] {
  const runs = new Map<string, Panel[]>();
  for (const panel of shownPlots.value.flatMap((plot) => panelOf(plot, { particles: true }) ?? [])) {
    const key = JSON.stringify(panel.source ?? null);
    runs.set(key, [...(runs.get(key) ?? []), panel]);
  }
  return [...runs.values()];
}

/** The reader's work on one lesson. */
export class Notebook {
  readonly #key: string;

  constructor(name: string) {
    this.#key = PREFIX + name;
  }

  get work(): Work {
    return storedObject(this.#key) ?? {};
  }

  answer(question: number): Answer {
    return this.work.answers?.[question] ?? {};
  }

  sign(student: string) {
    store(this.#key, { ...this.work, student });
  }

  note(question: number, changes: Answer) {
    const { work } = this;
    store(this.#key, {
      ...work,
      answers: { ...work.answers, [question]: { ...this.answer(question), ...changes } },
    });
  }

  /** Adds what the page shows to an answer. */
  async attach(question: number) {
    const runs = panelsByRun();
    if (runs.length === 0) throw new Error("The page shows no picture.");
    for (const panels of runs) await this.#attachRun(question, panels);
  }

  async #attachRun(question: number, panels: Panel[]) {
    const key = `${this.#key}.${crypto.getRandomValues(new Uint32Array(2)).join("")}`;
    const [attachment, figures] = [
      { ...sighting(panels[0]?.source), key },
      await Promise.all(panels.map(photograph)),
    ];
    images.set(key, figures);
    try {
      await set(key, figures);
    } catch {
      isForgetful.value = true;
    }
    this.note(question, { attachments: [...(this.answer(question).attachments ?? []), attachment] });
  }

  detach(question: number, { key }: Attachment) {
    this.note(question, {
      attachments: this.answer(question).attachments?.filter((other) => other.key !== key),
    });
    void erase(key);
  }

  clear() {
    const answers = Object.values(this.work.answers ?? {});
    for (const { key } of answers.flatMap(({ attachments }) => attachments ?? [])) void erase(key);
    store(this.#key, undefined);
  }
}

async function erase(key: string) {
  images.delete(key);
  try {
    await del(key);
  } catch {
    // Then it was never stored.
  }
}
