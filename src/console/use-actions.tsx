import type { JSX } from 'preact';
import { useRef, useState } from 'preact/hooks';
import type { ActionProps } from './ActionDialog.js';
import type { Api, OperationName } from './api.js';

type DialogOf = (props: ActionProps) => JSX.Element;

export interface Actions {
  /** A button that opens an action's dialog, or nothing if the role does not allow its operation. */
  button(operation: OperationName, label: string, dialog: DialogOf, about?: string): JSX.Element | null;
  /** Loads the page again, and says what was done. */
  report(outcome: string): Promise<void>;
  /** Replaces what is said of the last action. */
  say(outcome: string): void;
  /** The open dialog, and what came of the last action. */
  view: JSX.Element;
}

/** The actions of one page. */
export function useActions(api: Api, reload: () => Promise<unknown>): Actions {
  const [open, setOpen] = useState<{ dialog: DialogOf }>();
  const [outcome, setOutcome] = useState('');
  const status = useRef<HTMLParagraphElement>(null);

  async function report(text: string): Promise<void> {
    await reload();
    setOutcome(text);
    // The button that had the focus may be gone now.
    requestAnimationFrame(() => document.activeElement === document.body && status.current?.focus());
  }

  function onClose(text?: string): void {
    setOpen(undefined);
    if (text) report(text);
  }

  function show(dialog: DialogOf): void {
    setOutcome('');
    setOpen({ dialog });
  }

  return {
    report,
    say: setOutcome,
    button: (operation, label, dialog, about) =>
      api.allows(operation) ? (
        <button type="button" aria-label={about && `${label} ${about}`} onClick={() => show(dialog)}>
          {label}
        </button>
      ) : null,
    view: (
      <>
        <p class="outcome" role="status" ref={status} tabIndex={-1}>
          {outcome}
        </p>
        {open?.dialog({ api, onClose })}
      </>
    ),
  };
}
