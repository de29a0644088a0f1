/** The text editor. It is loaded on demand, and lasts as long as the page does, so Undo forgets nothing. */

import { defaultKeymap, history, historyKeymap, isolateHistory, redo, undo } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { type Diagnostic, setDiagnostics } from "@codemirror/lint";
import { Annotation, type Text } from "@codemirror/state";
import { EditorView, keymap, lineNumbers } from "@codemirror/view";
import { effect } from "@preact/signals";

import type { ModelError } from "../../solver/types.ts";
import { modelErrors, runDraft, setText } from "../../state/edits.ts";
import { text } from "../../state/signals.ts";
import { quoted } from "../../ui/Message.tsx";
import { appearance } from "./highlighting.ts";

/** Marks a change that the page made, not the user. */
const fromPage = Annotation.define<true>();

/** The parser counts Unicode characters and skips a byte-order mark. The editor counts UTF-16 units. */
function placeOf({ line, column, length }: ModelError, doc: Text) {
  const { from, text } = doc.line(Math.min(line, doc.lines));
  const skipped = line === 1 ? (/^\ufeff*/.exec(text)?.[0].length ?? 0) : 0;
  const offset = (characters: number) =>
    from +
    Array.from(text)
      .slice(0, skipped + characters)
      .join("").length;
  return { from: offset(column - 1), to: offset(column - 1 + length) };
}

function diagnosticOf(error: ModelError, doc: Text): Diagnostic {
  return { ...placeOf(error, doc), severity: "error", message: quoted(`${error.message}; ${error.remedy}`) };
}

/** Left to itself, Chromium copies the selection's colour into a style attribute, which the policy forbids. */
function typeOverSelection({ inputType, data, cancelable }: InputEvent, view: EditorView): boolean {
  if (inputType !== "insertText" || !data || !cancelable || view.state.selection.main.empty) return false;
  view.dispatch(view.state.replaceSelection(data), { userEvent: "input.type", scrollIntoView: true });
  return true;
}

/** In a shadow root CodeMirror adopts its style sheets, which a strict content security policy allows. */
export const host = document.createElement("div");
const root = host.attachShadow({ mode: "open" });

const view = new EditorView({
  root,
  parent: root,
  doc: text.peek(),
  extensions: [
    lineNumbers(),
    history(),
    bracketMatching(),
    appearance,
    EditorView.lineWrapping,
    EditorView.contentAttributes.of({ "aria-label": "Model text", tabindex: "0" }),
    keymap.of([
      ...["Ctrl-Enter", "Mod-Enter"].map((key) => ({ key, run: () => (runDraft(), true) })),
      ...defaultKeymap,
      ...historyKeymap,
    ]),
    EditorView.domEventHandlers({ beforeinput: typeOverSelection }),
    EditorView.updateListener.of(({ docChanged, transactions, state }) => {
      if (docChanged && !transactions.some((change) => change.annotation(fromPage)))
        setText(state.doc.toString());
    }),
  ],
});

effect(() => {
  const wanted = view.state.toText(text.value);
  if (!wanted.eq(view.state.doc)) {
    view.dispatch({
      changes: { from: 0, to: view.state.doc.length, insert: wanted },
      annotations: [fromPage.of(true), isolateHistory.of("full")],
    });
  }
  const placed = modelErrors.value.filter(({ length }) => length > 0);
  view.dispatch(
    setDiagnostics(
      view.state,
      placed.map((error) => diagnosticOf(error, wanted)),
    ),
  );
});

export function focus() {
  view.focus();
}

export function select(error: ModelError) {
  const { from, to } = placeOf(error, view.state.doc);
  view.dispatch({ selection: { anchor: from, head: to }, scrollIntoView: true });
  view.focus();
}

export const undoEdit = () => undo(view);
export const redoEdit = () => redo(view);
