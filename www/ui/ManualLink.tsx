import type { ComponentChildren } from "preact";

interface Props {
  /** A page of the manual, with any anchor. */
  to?: string;
  class?: string;
  children: ComponentChildren;
}

/** A link into the manual. It opens beside the page, whose run goes on. */
export function ManualLink({ to = "index.html", ...rest }: Props) {
  return <a href={`manual/${to}`} target="_blank" rel="noreferrer" {...rest} />;
}
