import type { ComponentChildren, JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { closeDialog } from "../state/dialogs.ts";
import { IconButton } from "./icon.tsx";

interface Props {
  readonly title: string;
  readonly class: string;
  readonly children: ComponentChildren;
}

/** A dialog for reading, which a click beside it closes too. */
export function Dialog({ title, class: className, children }: Props): JSX.Element {
  const dialog = useRef<HTMLDialogElement>(null);
  const close = (): void => dialog.current?.close();
  useEffect(() => dialog.current?.showModal(), []);
  return (
    // biome-ignore lint/a11y/useKeyWithClickEvents: Escape closes any dialog.
    <dialog
      ref={dialog}
      class={`card sheet ${className}`}
      aria-label={title}
      onClose={closeDialog}
      onClick={({ target }) => target === dialog.current && close()}
    >
      <div class="heading">
        <h2>{title}</h2>
        <IconButton name="close" label="Close" onClick={close} />
      </div>
      <div class="sheet-body">{children}</div>
    </dialog>
  );
}
