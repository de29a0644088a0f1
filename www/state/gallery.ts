/** The files of `models/`, so that adding a file is all it takes to offer a model. */

const files = import.meta.glob<string>("../../models/*.sde", {
  query: "?raw",
  import: "default",
  eager: true,
});

/** What a model's comments say of it. */
function about(text: string) {
  return {
    title: /^#\s*(.*\S)/.exec(text)?.[1] ?? "Untitled model",
    why: /^# Why: (.*\S)/m.exec(text)?.[1],
    group: /^# Group: (.*\S)/m.exec(text)?.[1] ?? "Others",
    source: /^# Source: (.*\S)/m.exec(text)?.[1],
  };
}

/** The models in the order of their names, which are those of the files without `.sde`. */
export const GALLERY = Object.entries(files)
  .map(([path, text]) => ({ name: path.replace(/^.*\/|\.sde$/g, ""), text, ...about(text) }))
  .sort((a, b) => a.name.localeCompare(b.name, "en"));

/** The gallery's model that `text` is, or was edited from under the same title. */
export function originOf(text: string | undefined) {
  return text === undefined ? undefined : GALLERY.find(({ title }) => title === about(text).title);
}
