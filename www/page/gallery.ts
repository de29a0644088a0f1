/** The files of `models/`, so that adding a file is all it takes to offer a model. */

const files = import.meta.glob<string>("../../models/*.sde", {
  query: "?raw",
  import: "default",
  eager: true,
});

/** Each model's text, and the title from its opening comment, in the titles' order. */
export const GALLERY = Object.values(files)
  .map((text) => ({ text, title: /^#\s*(.*\S)/.exec(text)?.[1] ?? "Untitled model" }))
  .sort((a, b) => a.title.localeCompare(b.title, "en"));
