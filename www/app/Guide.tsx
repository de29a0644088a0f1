import { CurrentLesson } from "../features/lessons/CurrentLesson.tsx";
import { LinkNote, Unhide } from "../features/share/LinkNote.tsx";
import { ShareButton } from "../features/share/ShareButton.tsx";
import "./guide.css";

/** Beside the picture: what the link's author wrote, and the lesson. It is empty without either. */
export function Guide() {
  return (
    <div class="guide">
      <LinkNote />
      <CurrentLesson share={<ShareButton label="Share the lesson" />} />
      <Unhide />
    </div>
  );
}
