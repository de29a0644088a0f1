/** The reader's work as one page of HTML, which needs no other file and runs no script. */

import { render } from "preact";

import { download, fileStem } from "../../ui/files.ts";
import { withError } from "../../ui/format.ts";
import { loadTypesetter, Words } from "../../ui/Words.tsx";
/* eslint-disable boundaries/no-unknown-dependencies -- The rule cannot resolve Vite's queries. */
import formulas from "../../ui/words.css?inline";
import style from "./handIn.css?inline";
/* eslint-enable boundaries/no-unknown-dependencies */
import type { Lesson, Question } from "./lesson.ts";
import { Prose } from "./Prose.tsx";
import { type Answer, type Attempt, type Image, imagesOf, type Sighting, type Work } from "./work.ts";

const POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'";

type Figures = Map<string, Image[]>;

function Run({ caption, lambda1, link }: Sighting) {
  return (
    <>
      {caption && `${caption}. `}
      {lambda1 && `λ₁ = ${withError(lambda1)}. `}
      {link && <a href={link}>Open this run</a>}
    </>
  );
}

function Given({ label, question, attempt }: { label: string; question: Question; attempt: Attempt }) {
  const prediction = question.predictions[(attempt.guess ?? 0) - 1];
  const text = attempt.text?.trim();
  return (
    <div class="given">
      <h3>{label}</h3>
      {prediction && (
        <p>
          <Words text={prediction.text} /> <b>{prediction.right ? "(right)" : "(not right)"}</b>
        </p>
      )}
      {text && <Prose paragraphs={text.split(/\n{2,}/)} />}
      {!prediction && !text && <p class="aside">Nothing was given.</p>}
    </div>
  );
}

function Response({ question, answer, figures }: { question: Question; answer: Answer; figures: Figures }) {
  const { first, seen, attachments = [] } = answer;
  const hasChanged = first && (first.guess !== answer.guess || (first.text ?? "") !== (answer.text ?? ""));
  return (
    <>
      <Prose {...question.before} />
      {first && <Given label="Prediction, before trying" question={question} attempt={first} />}
      {!first && <Given label="Answer, not yet tried" question={question} attempt={answer} />}
      {hasChanged && (
        <Given
          label="Answer, after trying"
          question={question}
          attempt={{
            guess: answer.guess === first.guess ? undefined : answer.guess,
            text: answer.text === first.text ? undefined : answer.text,
          }}
        />
      )}
      {seen && (
        <p class="aside">
          Tried: <Run {...seen} />
        </p>
      )}
      {attachments.map(({ key, ...run }) => (
        <figure key={key}>
          {figures.get(key)?.map(({ address, width }, index) => (
            <img
              key={index}
              src={address}
              width={Math.round((width * 96) / 25.4)}
              alt={`Figure ${index + 1} of this view`}
            />
          ))}
          <figcaption class="aside">
            <Run {...run} />
          </figcaption>
        </figure>
      ))}
    </>
  );
}

function Report({ lesson, work, figures }: { lesson: Lesson; work: Work; figures: Figures }) {
  const date = new Date().toLocaleString("en-GB", { dateStyle: "long", timeStyle: "short" });
  return (
    <>
      <h1 dir="auto">
        <Words text={lesson.title} />
      </h1>
      <p class="aside">{[work.student?.trim(), date, "done in eigendrift"].filter(Boolean).join(" · ")}</p>
      {lesson.questions.map((question, index) => (
        <section key={index}>
          <h2>Question {index + 1}</h2>
          <Response question={question} answer={work.answers?.[index + 1] ?? {}} figures={figures} />
        </section>
      ))}
    </>
  );
}

export async function handIn(lesson: Lesson, work: Work) {
  const attachments = Object.values(work.answers ?? {}).flatMap(({ attachments }) => attachments ?? []);
  const figures = new Map(
    await Promise.all(attachments.map(async (one) => [one.key, await imagesOf(one)] as const)),
  );
  // Without it, formulas are handed in as they were typed.
  await loadTypesetter().catch(() => undefined);
  // The browser escapes all text as it writes out these elements.
  const [title, body] = [document.createElement("title"), document.createElement("body")];
  title.textContent = [lesson.title, work.student?.trim()].filter(Boolean).join(" · ");
  render(<Report lesson={lesson} work={work} figures={figures} />, body);
  const page = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
${title.outerHTML}
<style>${style}${formulas}</style>
${body.outerHTML}
</html>
`;
  render(null, body);
  download(new Blob([page], { type: "text/html" }), `${fileStem(work.student, lesson.title)}.html`);
}
