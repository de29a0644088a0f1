import { hideOption, noteOption, titleOption } from "../../state/author.ts";
import { HIDEABLE, HIDEABLE_KEYS } from "../../state/viewKeys.ts";

const MAX_TITLE = 120;
const MAX_NOTE = 4000;

function setHidden(key: (typeof HIDEABLE_KEYS)[number], hidden: boolean) {
  const keys = HIDEABLE_KEYS.filter((other) =>
    other === key ? hidden : hideOption.chosen.value?.includes(other),
  );
  hideOption.choose(keys.length > 0 ? keys : undefined);
}

/** The title, note and hidden controls of the link. The page behind shows them as a reader will see them. */
export function AuthorFields() {
  return (
    <div class="author-fields">
      <h3>Add to the link</h3>
      <label>
        Title
        <input
          maxLength={MAX_TITLE}
          value={titleOption.chosen.value ?? ""}
          onInput={({ currentTarget }) => titleOption.choose(currentTarget.value || undefined)}
        />
      </label>
      <label>
        Note
        <textarea
          rows={2}
          maxLength={MAX_NOTE}
          value={noteOption.chosen.value ?? ""}
          onInput={({ currentTarget }) => noteOption.choose(currentTarget.value || undefined)}
        />
      </label>
      <fieldset>
        <legend>Hide</legend>
        {HIDEABLE_KEYS.map((key) => (
          <label key={key}>
            <input
              type="checkbox"
              checked={hideOption.chosen.value?.includes(key) ?? false}
              onChange={({ currentTarget }) => setHidden(key, currentTarget.checked)}
            />
            {HIDEABLE[key]}
          </label>
        ))}
      </fieldset>
    </div>
  );
}
