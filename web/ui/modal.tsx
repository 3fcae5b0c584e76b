import type { ComponentChildren, JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { Button } from "./fields.tsx";

interface ModalProps {
  readonly title: string;
  readonly class: string;
  /** `closing` makes a handler that closes the dialog first. */
  children(closing: (act: () => void) => () => void): ComponentChildren;
}

export function Modal({ title, class: kind, children }: ModalProps): JSX.Element {
  const dialog = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => dialog.current?.showModal(), []);
  const closing = (act: () => void) => (): void => {
    dialog.current?.close();
    act();
  };
  return (
    <dialog ref={dialog} class={kind} aria-labelledby={`${kind}-title`}>
      <header>
        <h2 id={`${kind}-title`}>{title}</h2>
        <Button icon="close" label="Close" onClick={() => dialog.current?.close()} />
      </header>
      {children(closing)}
    </dialog>
  );
}
