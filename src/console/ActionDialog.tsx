import type { ComponentChildren, JSX } from 'preact';
import { useId, useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Api } from './api.js';
import { useTask } from './hooks.js';
import { Alert, Field } from './parts.js';

/** What a page gives to each of its actions. */
export interface ActionProps {
  api: Api;
  /** With what to tell the agent, if the action was carried out. */
  onClose(outcome?: string): void;
}

interface Props extends Pick<ActionProps, 'onClose'> {
  title: string;
  /** The words on the button that acts. */
  confirm: string;
  danger?: boolean;
  /** What will happen, a sentence each. The action cannot be confirmed until this is known. */
  effects: string[] | undefined;
  /** False for an action that risks nothing. */
  needsReason?: boolean;
  /** Resolves to what to tell the agent. `requestId` is the same for every try, so the server acts once. */
  act(request: { reason: string; requestId: string }): Promise<string>;
  children?: ComponentChildren;
}

/** `crypto.randomUUID` is missing from pages served over plain HTTP. */
const newRequestId = (): string =>
  `console-${crypto.getRandomValues(new BigUint64Array(1))[0]?.toString(36)}`;

/** Shows an action's effect, asks why, and carries it out once. */
export function ActionDialog(props: Props): JSX.Element {
  const { title, confirm, danger, effects, needsReason = true, act, onClose, children } = props;
  const dialog = useRef<HTMLDialogElement>(null);
  const outcome = useRef<string>();
  const [requestId] = useState(newRequestId);
  const [reason, setReason] = useState('');
  const task = useTask();
  const id = useId();
  useLayoutEffect(() => dialog.current?.showModal(), []);

  function submit(event: Event): void {
    event.preventDefault();
    if (!effects || outcome.current) return;
    task.run(async () => {
      if (needsReason && !reason.trim()) throw new Error('Give a reason.');
      outcome.current = await act({ reason: reason.trim(), requestId });
      // A browser lets a second Escape close a dialog that is busy.
      if (dialog.current?.open) dialog.current.close();
      else onClose(outcome.current);
    });
  }

  return (
    <dialog
      ref={dialog}
      aria-labelledby={id}
      onCancel={(event) => task.busy && event.preventDefault()}
      onClose={() => onClose(outcome.current)}
    >
      <form class="stack" onSubmit={submit}>
        <h2 id={id} class="dialog-title">
          {title}
        </h2>
        {children}
        <div aria-live="polite" id={`${id}-effects`}>
          {effects && (
            <div class={danger ? 'effects danger' : 'effects'}>
              <h3>What will happen</h3>
              <ul>
                {effects.map((effect) => (
                  <li key={effect}>{effect}</li>
                ))}
              </ul>
            </div>
          )}
        </div>
        {needsReason && (
          <Field
            label="Reason"
            hint="It goes in the audit log with your name. The viewer never sees it."
            value={reason}
            onChange={setReason}
            maxLength={500}
          />
        )}
        <Alert>{task.error}</Alert>
        <div class="buttons end">
          <button
            type="button"
            aria-disabled={task.busy}
            onClick={() => task.busy || dialog.current?.close()}
          >
            Close
          </button>
          <button
            type="submit"
            class={danger ? 'danger' : 'primary'}
            aria-disabled={task.busy || !effects}
            aria-describedby={`${id}-effects`}
          >
            {confirm}
          </button>
        </div>
      </form>
    </dialog>
  );
}
