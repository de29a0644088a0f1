/** A message from the solver, with the parts between backticks set as code. Every such message is shown through this. */
export function Message({ text }: { text: string }) {
  const parts = text.split(/`([^`]*)`/);
  return <span>{parts.map((part, index) => (index % 2 ? <code key={index}>{part}</code> : part))}</span>;
}

/** The same for a place that takes only text. */
export function quoted(text: string): string {
  return text.replace(/`([^`]*)`/g, "“$1”");
}
