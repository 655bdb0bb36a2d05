import { IDBFactory, IDBKeyRange } from 'fake-indexeddb';
import fc from 'fast-check';
import { afterEach, it, vi } from 'vitest';
import { createTvLedgerStore } from '../../src/tv/ledger-store.js';
import { sequence } from './commands.js';
import { play } from './play.js';

const seed = Number(process.env.MODEL_SEED ?? 20270110);
const tvSequences = Number(process.env.MODEL_SEQUENCES ?? 400);

async function playSequences(numRuns, openStore, beforeEach = () => {}) {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'Date', 'performance'] });
  const property = fc.asyncProperty(sequence, (steps) => play(steps, openStore)).beforeEach(beforeEach);
  await fc.assert(property, { seed, numRuns });
}

afterEach(() => {
  vi.useRealTimers();
});

it(`delivers exactly once on the TV's store, in ${tvSequences} sequences`, { timeout: 0 }, () =>
  playSequences(tvSequences, createTvLedgerStore, () => {
    Object.assign(globalThis, { indexedDB: new IDBFactory(), IDBKeyRange });
  }),
);
