/** How the editor looks. Colouring needs only a rough reading of the text; the real parser finds the errors. */

import { HighlightStyle, StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import { EditorView } from "@codemirror/view";
import { tags } from "@lezer/highlight";

const NAME = /^[\p{L}_][\p{L}\p{M}\d_₀-₉]*/u;
const NUMBER = /^(\d+\.?\d*|\.\d+)(e[-+−]?\d+)?/i;
const KEYWORD = /^(in|preset|reflecting|periodic|ito|itô|stratonovich)$/i;
const DIFFERENTIAL = /^(dt|dW.*|(xi|ξ)([\d₀-₉]*|_.*))$/;

const language = StreamLanguage.define({
  languageData: { commentTokens: { line: "#" } },
  token(stream) {
    if (stream.match(/^#.*/)) return "comment";
    if (stream.match(NUMBER)) return "number";
    if (stream.match(/^(<?->|[→⇌'′])/)) return "atom";
    if (!stream.match(NAME)) {
      stream.next();
      return null;
    }
    const name = stream.current();
    const opensLine = stream.string.slice(0, stream.start).trim() === "";
    const headsEquation = opensLine && name.startsWith("d") && /\bd(t\b|W)/.test(stream.string);
    if (headsEquation || DIFFERENTIAL.test(name)) return "atom";
    return KEYWORD.test(name) ? "keyword" : null;
  },
});

const colours = HighlightStyle.define([
  { tag: tags.comment, color: "var(--muted)", fontStyle: "italic" },
  { tag: tags.number, color: "color-mix(in srgb, var(--contrast) 55%, var(--ink))" },
  { tag: tags.keyword, color: "var(--accent)" },
  { tag: tags.atom, color: "var(--accent)", fontWeight: "bold" },
]);

const theme = EditorView.theme({
  "&": { maxHeight: "19rem", borderRadius: "0.5rem", background: "var(--well)" },
  "&.cm-focused": { outline: "2px solid var(--accent)" },
  ".cm-scroller": { fontFamily: "var(--monospace)", lineHeight: "1.6" },
  ".cm-content": { padding: "0.5rem 0", caretColor: "var(--ink)" },
  ".cm-gutters": { border: "none", background: "none", color: "var(--muted)" },
  "&.cm-focused .cm-matchingBracket": { background: "var(--good)", outline: "1px solid var(--muted)" },
  ".cm-lintRange-error": {
    background: "color-mix(in srgb, var(--danger) 12%, transparent)",
    textDecoration: "underline wavy var(--danger)",
    textDecorationSkipInk: "none",
  },
  ".cm-tooltip": { maxWidth: "18rem", border: "1px solid var(--rule)", background: "var(--card)" },
  ".cm-diagnostic-error": { borderLeftColor: "var(--danger)" },
});

export const appearance = [language, syntaxHighlighting(colours), theme];
