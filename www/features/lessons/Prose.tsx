import { Words } from "../../ui/Words.tsx";

export function Prose({ paragraphs }: { paragraphs: string[] }) {
  return paragraphs.map((text, index) => (
    <p key={index} dir="auto">
      <Words text={text} />
    </p>
  ));
}
