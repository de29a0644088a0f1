import type { Warning } from "../solver/types.ts";
import { ManualLink } from "./ManualLink.tsx";
import { Message } from "./Message.tsx";

/** A warning, or without a code, the cause of a failure. */
export type Caution = Pick<Warning, "message"> & Partial<Warning>;

/** A note for each warning, which leads to its entry in the manual. */
export function WarningNotes({ warnings }: { warnings: Caution[] }) {
  return warnings.map(({ code, message }) => (
    <p key={message} class="note caution">
      <Message text={message} />{" "}
      <ManualLink to={code === undefined ? "how-to/refusal.html" : `reference/warnings.html#${code}`}>
        Explain
      </ManualLink>
    </p>
  ));
}
