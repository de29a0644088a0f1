import { useSignal } from "@preact/signals";
import type { ComponentChildren } from "preact";
import { useMemo } from "preact/hooks";

import { type Bindings, messageOf } from "../../solver/engine.ts";
import { bindings } from "../../state/signals.ts";
import type { DialogBodyProps } from "../../ui/DialogButton.tsx";
import { FileButton } from "../../ui/FileButton.tsx";
import { Message } from "../../ui/Message.tsx";
import { Words } from "../../ui/Words.tsx";
import type { Lesson } from "./lesson.ts";
import {
  forget,
  lessonOrFault,
  type Opened,
  openedLessons,
  ownOrigin,
  remember,
  SHIPPED_NAMES,
  textOf,
} from "./library.ts";
import { beginMaking, draft } from "./maker/draft.ts";
import { currentText, goTo, openLessonFile } from "./navigation.ts";
import "./lessons.css";

type Props = DialogBodyProps & { engine: Bindings };

interface OfferProps {
  lesson: Lesson | string;
  text: string;
  /** What stands before the title. */
  lead?: string;
  onChoose: (lesson: Lesson) => void;
}

function Offer({ lesson, text, lead, onChoose }: OfferProps) {
  if (typeof lesson === "string") return <Fault text={lesson} />;
  const { length } = lesson.questions;
  return (
    <button type="button" aria-current={currentText.value === text} onClick={() => onChoose(lesson)}>
      <b>
        {lead}
        <Words text={lesson.title} />
      </b>{" "}
      <span>
        <Words text={lesson.summary} />
      </span>{" "}
      <small>{length === 1 ? "1 question" : `${length} questions`}</small>
    </button>
  );
}

function Fault({ text }: { text: string }) {
  return (
    <p class="lesson-fault" role="alert">
      <Message text={text} />
    </p>
  );
}

function ShippedLesson({ engine, close, name, number }: Props & { name: string; number: number }) {
  const text = textOf({ name }) ?? "";
  const lesson = useMemo(() => lessonOrFault(engine, text), [engine, text]);
  function begin(lesson: Lesson) {
    close();
    goTo(lesson, { name, question: 1 });
  }
  return <Offer lesson={lesson} text={text} lead={`${number}. `} onChoose={begin} />;
}

/** A button that opens the maker. It asks before it replaces a draft. */
function MakeButton({
  close,
  from,
  children,
  ...button
}: DialogBodyProps & { from?: Lesson | "new"; class?: string; children: ComponentChildren }) {
  function make() {
    if (from && draft.value?.questions.length && !confirm(`Replace your draft “${draft.value.title}”?`))
      return;
    close();
    beginMaking(from);
  }
  return (
    <button type="button" {...button} onClick={make}>
      {children}
    </button>
  );
}

function OpenedLesson({ engine, close, opened }: Props & { opened: Opened }) {
  const { text, name } = opened;
  const lesson = useMemo(() => lessonOrFault(engine, text), [engine, text]);
  function begin(lesson: Lesson) {
    close();
    remember(text, name);
    goTo(lesson, { ...ownOrigin(text, name), question: 1 });
  }
  return (
    <>
      <Offer lesson={lesson} text={text} onChoose={begin} />
      <div class="lesson-links">
        <span>{name ?? "From a link"}</span>
        {typeof lesson === "object" && (
          <MakeButton close={close} from={lesson} class="inline">
            Edit a copy
          </MakeButton>
        )}
        <button type="button" class="inline" onClick={() => forget(opened)}>
          Remove
        </button>
      </div>
    </>
  );
}

function OwnLessons({ close }: DialogBodyProps) {
  const failure = useSignal<string>();
  async function open(file: File) {
    try {
      await openLessonFile(file);
      close();
    } catch (error) {
      failure.value = `${file.name} cannot be opened. ${messageOf(error)}`;
    }
  }
  return (
    <div class="own-lesson">
      <MakeButton close={close} from="new">
        Make a lesson
      </MakeButton>
      {Boolean(draft.value?.questions.length) && <MakeButton close={close}>Go on with your draft</MakeButton>}
      <FileButton onChoose={open}>Open a lesson file…</FileButton>
      {failure.value && <Fault text={failure.value} />}
    </div>
  );
}

/** A card for each lesson, and the ways to make or open one's own. */
export function LessonList({ close }: DialogBodyProps) {
  const [engine, opened] = [bindings.value, openedLessons()];
  if (!engine) return null;
  return (
    <>
      <p>Each lesson asks you to predict what will happen, and then lets you try it.</p>
      {opened.length > 0 && (
        <ul class="offers opened-lessons" aria-label="Lessons that you have opened">
          {opened.map((one) => (
            <li key={one.key}>
              <OpenedLesson engine={engine} close={close} opened={one} />
            </li>
          ))}
        </ul>
      )}
      <ol class="offers">
        {SHIPPED_NAMES.map((name, index) => (
          <li key={name}>
            <ShippedLesson engine={engine} close={close} name={name} number={index + 1} />
          </li>
        ))}
      </ol>
      <OwnLessons close={close} />
    </>
  );
}
