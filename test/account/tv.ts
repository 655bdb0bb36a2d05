import { IDBFactory } from 'fake-indexeddb';
import { onTestFinished, vi } from 'vitest';
import { createAccount } from '../../src/create-account.js';
import { memoryStorage } from '../support/rig.js';

/** A TV's storage, and the way to launch an app with an account on it. */
export function newTv(options) {
  vi.stubGlobal('indexedDB', new IDBFactory());
  vi.stubGlobal('localStorage', memoryStorage());
  onTestFinished(() => void vi.unstubAllGlobals());
  return function launch(more = {}) {
    const account = createAccount({ clientId: 'tv', ...options, ...more });
    onTestFinished(() => account.dispose());
    return account;
  };
}

/** Starts a sign-in, and keeps its steps. */
export function startSignIn(account) {
  const steps = [];
  const stop = account.startSignIn((step) => steps.push(step));
  return { steps, stop, last: () => steps.at(-1) };
}
