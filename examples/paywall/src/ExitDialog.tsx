import type { ReactNode } from 'react';
import { ALONG_ROW, useFirstFocus, useRemote } from './remote.js';

declare const tizen: { application: { getCurrentApplication(): { exit(): void } } };

/** Samsung asks that Back on the first screen confirms before it exits. */
export function ExitDialog({ onStay }: { onStay(): void }): ReactNode {
  useFirstFocus('.stay');
  useRemote({ ...ALONG_ROW, back: onStay });
  return (
    <main className="screen exit">
      <h1>Leave Northlight?</h1>
      <div className="row">
        <button type="button" className="pill stay" onClick={onStay}>
          Stay
        </button>
        <button
          type="button"
          className="pill"
          onClick={() => tizen.application.getCurrentApplication().exit()}
        >
          Leave
        </button>
      </div>
    </main>
  );
}
