import { render } from 'preact';
import { createApi, messageOf, signIn, signOut } from './api.js';
import './console.css';
import type { ConsoleSession } from '../server/features/operators/types.js';
import { Desk } from './Desk.js';
import { SignIn } from './SignIn.js';
import { savedSession, saveSession } from './session.js';

const ENDED = 'Your session has ended, or your key was removed. Sign in again.';

function show(session?: ConsoleSession, notice?: string): void {
  saveSession(session);
  if (!session) {
    render(<SignIn notice={notice} onSignedIn={show} />, document.body);
    return;
  }
  const leave = (): void => {
    // The tab forgets the token even if the server cannot be told.
    signOut(session).catch(() => {});
    location.hash = '#/';
    show();
  };
  const api = createApi(session, () => show(undefined, ENDED));
  render(<Desk api={api} session={session} onSignOut={leave} />, document.body);
}

// The second click of a double click would press whichever button the first one brought under the pointer.
addEventListener(
  'click',
  (event) => {
    if (event.detail < 2 || !(event.target as Element).closest('button')) return;
    event.preventDefault();
    event.stopPropagation();
  },
  { capture: true },
);

const ticket = /^#ticket=([\w-]+)$/.exec(location.hash)?.[1];
if (ticket) {
  history.replaceState(null, '', '#/');
  signIn(ticket).then(show, (error) => show(undefined, messageOf(error)));
} else show(savedSession());
