import type { JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { ConsoleSession } from '../server/features/operators/types.js';
import { signIn } from './api.js';
import { useTask } from './hooks.js';
import { Alert, Brand, Field } from './parts.js';

interface Props {
  /** Why the agent is here again. */
  notice?: string;
  onSignedIn(session: ConsoleSession): void;
}

export function SignIn({ notice, onSignedIn }: Props): JSX.Element {
  const [key, setKey] = useState('');
  const form = useRef<HTMLFormElement>(null);
  const task = useTask();
  useLayoutEffect(() => form.current?.querySelector('input')?.focus(), []);

  function submit(event: Event): void {
    event.preventDefault();
    task.run(async () => {
      // Anything else cannot go in a header, and would look like a network fault.
      if (!/^[!-~]+$/.test(key.trim()))
        throw new Error('That is not a key. Check that you pasted only the key.');
      onSignedIn(await signIn(key.trim()));
    });
  }

  return (
    <main class="sign-in">
      <form class="card stack" ref={form} onSubmit={submit}>
        <Brand />
        <h1>Sign in</h1>
        <Field
          label="Your key"
          hint="Whoever runs the server can make one for you."
          type="password"
          value={key}
          onChange={setKey}
        />
        <Alert>{task.error ?? notice}</Alert>
        <button type="submit" class="primary" aria-disabled={task.busy}>
          Sign in
        </button>
      </form>
    </main>
  );
}
