import { Message } from "./Message.tsx";

/** A note for each warning. */
export function WarningNotes({ messages }: { messages: string[] }) {
  return messages.map((message) => (
    <p key={message} class="note caution">
      <Message text={message} />
    </p>
  ));
}
