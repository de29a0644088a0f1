/** The syntax of a lesson file: a first line, then `[sections]` of `key: value` entries. */

export const FIRST_LINE = "eigendrift lesson 1";
export const SECTION = /^\s*\[\s*(\p{L}+)\s*\]\s*$/u;

export interface Entry {
  key: string;
  value: string;
  line: number;
}

export interface Section {
  name: string;
  entries: Entry[];
  line: number;
}

export function fault(line: number, message: string): Error {
  return new Error(`Line ${line}: ${message.replace(/\.$/, "")}.`);
}

function checkFirstLine(first: string) {
  const version = /^eigendrift\s+lesson\s+(\d+)$/i.exec(first.trim())?.[1];
  if (version === undefined)
    throw new Error(`A lesson is a plain text file that starts with “${FIRST_LINE}”.`);
  if (version !== "1") throw new Error(`This lesson has format ${version}. It needs a newer eigendrift.`);
}

/** The entries before the first section, and the sections. */
export function readSections(text: string): [Section, ...Section[]] {
  const lines = text.split(/\r\n?|\n/);
  const first = lines.findIndex((line) => line.trim() !== "" && !line.startsWith("#"));
  checkFirstLine(lines[first] ?? "");
  let section: Section = { name: "", entries: [], line: first + 1 };
  const sections: [Section, ...Section[]] = [section];
  for (const [index, content] of lines.entries()) {
    if (index <= first || content.startsWith("#")) continue;
    const line = index + 1;
    const last = section.entries.at(-1);
    const name = SECTION.exec(content)?.[1];
    const [, key, value = ""] = /^([^\s:]+)\s*:(.*)$/s.exec(content) ?? [];
    if (name !== undefined) {
      section = { name: name.toLowerCase(), entries: [], line };
      sections.push(section);
    } else if (key !== undefined) {
      // A parameter's name keeps its case.
      section.entries.push({
        key: key.replace(/^[^.]+/, (word) => word.toLowerCase()),
        value: value.trim(),
        line,
      });
    } else if (last && /^(\s|$)/.test(content)) {
      last.value += `\n${content.trim()}`;
    } else if (content.trim() !== "") {
      throw fault(
        line,
        "expected “key: value” at the margin. A line that continues the one above is indented",
      );
    }
  }
  for (const entry of sections.flatMap(({ entries }) => entries)) {
    entry.value = entry.value.trim();
    if (entry.value === "") throw fault(entry.line, `“${entry.key}” has no value`);
  }
  return sections;
}
