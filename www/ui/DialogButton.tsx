import { useSignal } from "@preact/signals";
import { type ComponentChildren, type ComponentType, createPortal } from "preact";
import { useId, useLayoutEffect, useRef } from "preact/hooks";

import "./dialog.css";

/** What a dialog's contents are given. */
export interface DialogBodyProps {
  close: () => void;
}

interface DialogProps {
  title: string;
  Body: ComponentType<DialogBodyProps>;
  onClose: () => void;
}

function Dialog({ title, Body, onClose }: DialogProps) {
  const id = useId();
  const dialog = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => dialog.current?.showModal(), []);
  const close = () => dialog.current?.close();
  // Outside the page, the dialog takes no styles from whatever holds its button.
  return createPortal(
    <dialog
      ref={dialog}
      class="sheet"
      aria-labelledby={id}
      onClose={onClose}
      // The contents fill the dialog, so only the backdrop is the dialog itself.
      onMouseDown={({ target, currentTarget }) => target === currentTarget && close()}
    >
      <div class="sheet-head">
        <h2 id={id}>{title}</h2>
        <button type="button" onClick={close}>
          Close
        </button>
      </div>
      <div class="sheet-body" tabIndex={0}>
        <Body close={close} />
      </div>
    </dialog>,
    document.body,
  );
}

interface Props {
  title: string;
  /** Loads the contents when the dialog first opens, which keeps them out of the first download. */
  load: () => Promise<ComponentType<DialogBodyProps>>;
  class?: string;
  disabled?: boolean;
  children: ComponentChildren;
}

/** A button that opens a modal dialog. */
export function DialogButton({ title, load, children, ...button }: Props) {
  const Body = useSignal<ComponentType<DialogBodyProps>>();
  // `UpdateNotices` tells of a fetch that fails.
  const open = async () => (Body.value = await load().catch(() => undefined));
  return (
    <>
      <button type="button" aria-haspopup="dialog" {...button} onClick={() => void open()}>
        {children}
      </button>
      {Body.value && <Dialog title={title} Body={Body.value} onClose={() => (Body.value = undefined)} />}
    </>
  );
}
