import { computed } from "@preact/signals";

import { fragment, PAGE_ADDRESS, readFragment } from "../../state/address.ts";
import { titleOption } from "../../state/author.ts";
import { isRecordingShown } from "../../state/recording.ts";
import { bindings, isNoiseless, outdated, outline, scene, status } from "../../state/signals.ts";
import { userTrajectory } from "../../state/trajectory.ts";
import { panelOption, stepOption, viewOption } from "../../state/view.ts";
import { Message } from "../../ui/Message.tsx";
import { AuthorFields } from "./AuthorFields.tsx";
import { CopyField } from "./CopyField.tsx";
import { QrCode } from "./QrCode.tsx";
import "./share.css";

/** Mail programs, chats and course systems may cut a longer address. */
const SAFE_LENGTH = 2000;
/** Host names that mean "this computer" to whoever opens them. */
const LOOPBACK = /^((.+\.)?localhost|127(\.\d+){3}|0\.0\.0\.0|\[::1?\])$/;

/** The limit on links that this one exceeds, if any. Its author can still open it, but others cannot. */
const excess = computed(
  () => bindings.value && fragment.value && readFragment(bindings.value, fragment.value).excess,
);

const lesson = viewOption("lesson").chosen;

/** What others may not expect of the link. */
const cautions = computed(() => {
  const panel = stepOption.chosen.value ? undefined : panelOption.chosen.value;
  const wait = status.value === "running" ? "Wait for it before you copy" : "Run it before you copy";
  return [
    !scene.value?.recorded &&
      !isNoiseless.value &&
      `The run has not finished. ${wait}, and the link will hold its result, so that others see “Reproduced”.`,
    (lesson.value?.tried === true || Number(lesson.value?.question) > 1) &&
      "The link opens the lesson where you are now. To hand it out, share it from its first question.",
    outdated.value && "The editor’s text has not been run. The link holds the model that is on show.",
    panel === "sweep" && "The link holds the sweep’s plan, and not its results. Others press Start sweep.",
    panel === "trajectory" &&
      userTrajectory.value &&
      "Your table stays on this device. Others see simulated paths.",
  ].filter((text) => typeof text === "string");
});

function embedSnippet(address: string): string {
  const title = titleOption.chosen.value ?? outline.value?.title ?? "eigendrift";
  const escaped = (text: string) => text.replace(/[&<>"'\r\n]/g, (mark) => `&#${mark.charCodeAt(0)};`);
  return `<iframe src="${escaped(address)}" title="${escaped(title)}" width="100%" height="720" loading="lazy" allow="cross-origin-isolated; clipboard-write"></iframe>`;
}

function LinkFields({ address }: { address: string }) {
  return (
    <>
      <CopyField label="Link" action="Copy link" text={address} />
      {cautions.value.map((text) => (
        <p key={text} class="note caution" role="status">
          {text}
        </p>
      ))}
      {excess.value && (
        <p class="note caution" role="status">
          Others will be refused this link: <Message text={excess.value} />. Send them the saved run instead.
        </p>
      )}
      {address.length > SAFE_LENGTH && (
        <p class="note caution" role="status">
          This link has {address.length.toLocaleString("en")} characters. Some mail and chat programs cut
          links over {SAFE_LENGTH.toLocaleString("en")}.{" "}
          {lesson.value
            ? "Put it on a course page, or hand out the lesson’s file."
            : "A shorter note, or fewer comments in the model, will help."}
        </p>
      )}
      {LOOPBACK.test(location.hostname) && (
        <p class="note caution">
          {location.hostname} is your own computer, so this link will not work for others. Share it from a
          published copy of the page, or put that copy’s address before the #.
        </p>
      )}
      <CopyField label="Embed in a web page" action="Copy code" text={embedSnippet(address)} />
    </>
  );
}

/** Every way to hand on what the page shows. */
export function ShareSheet() {
  if (isRecordingShown.value) {
    return (
      <p>A recording stays on this device, so no link holds it. To share the model, go to one of its tabs.</p>
    );
  }
  const address = fragment.value && PAGE_ADDRESS + fragment.value;
  return (
    <div class="share">
      <div>
        {address ? <LinkFields address={address} /> : <p role="alert">This is more than a link can hold.</p>}
        <AuthorFields />
      </div>
      <div>{address && <QrCode address={address} />}</div>
    </div>
  );
}
