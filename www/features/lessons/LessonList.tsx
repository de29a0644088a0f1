import { useSignal } from "@preact/signals";
import { useMemo } from "preact/hooks";

import { type Bindings, messageOf } from "../../solver/engine.ts";
import { bindings } from "../../state/signals.ts";
import type { DialogBodyProps } from "../../ui/DialogButton.tsx";
import { FileButton } from "../../ui/FileButton.tsx";
import { Message } from "../../ui/Message.tsx";
import { goTo, lessonOrFault, openFile, SHIPPED_NAMES, textOf } from "./library.ts";
import { placeOption } from "./place.ts";
import "./lessons.css";

type Props = DialogBodyProps & { engine: Bindings };

function LessonItem({ engine, close, name, number }: Props & { name: string; number: number }) {
  const lesson = useMemo(() => lessonOrFault(engine, textOf({ name }) ?? ""), [engine, name]);
  if (typeof lesson === "string") {
    return (
      <p class="lesson-fault" role="alert">
        <Message text={`${name}: ${lesson}`} />
      </p>
    );
  }
  const { length } = lesson.questions;
  return (
    <button
      type="button"
      aria-current={placeOption.chosen.value?.name === name}
      onClick={() => {
        close();
        goTo(lesson, { name, question: 1 });
      }}
    >
      <b>
        {number}. {lesson.title}
      </b>{" "}
      <span>{lesson.summary}</span> <small>{length === 1 ? "1 question" : `${length} questions`}</small>
    </button>
  );
}

function OwnFile({ engine, close }: Props) {
  const failure = useSignal<string>();
  async function open(file: File) {
    try {
      await openFile(engine, file);
      close();
    } catch (error) {
      failure.value = `${file.name} cannot be opened. ${messageOf(error)}`;
    }
  }
  return (
    <div class="own-lesson">
      <FileButton onChoose={open}>Open a lesson file…</FileButton>
      <p>A lesson is a plain text file. Yours stays on this device.</p>
      {failure.value && (
        <p class="lesson-fault" role="alert">
          <Message text={failure.value} />
        </p>
      )}
    </div>
  );
}

/** A card for each lesson, and the way to open one's own. */
export function LessonList({ close }: DialogBodyProps) {
  const engine = bindings.value;
  if (!engine) return null;
  return (
    <>
      <p>Each lesson asks you to predict what will happen, and then lets you try it.</p>
      <ol class="offers">
        {SHIPPED_NAMES.map((name, index) => (
          <li key={name}>
            <LessonItem engine={engine} close={close} name={name} number={index + 1} />
          </li>
        ))}
      </ol>
      <OwnFile engine={engine} close={close} />
    </>
  );
}
