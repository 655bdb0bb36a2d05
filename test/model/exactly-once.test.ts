import { IDBFactory, IDBKeyRange } from 'fake-indexeddb';
import fc from 'fast-check';
import { afterEach, it, vi } from 'vitest';
import { createTvLedgerStore } from '../../src/tv/ledger-store.js';
import { DATABASE_KINDS, freshStore } from '../support/databases.js';
import { sequence } from './commands.js';
import { play } from './play.js';

const seed = Number(process.env.MODEL_SEED ?? 20270110);
const tvSequences = Number(process.env.MODEL_SEQUENCES ?? 400);
const SQL_SEQUENCES = 100;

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

it.each(DATABASE_KINDS)(
  `delivers exactly once on %s, in ${SQL_SEQUENCES} sequences`,
  { timeout: 0 },
  async (kind) => {
    const { store, close } = await freshStore(kind);
    await playSequences(SQL_SEQUENCES, () => store).finally(() => {
      vi.useRealTimers();
      return close();
    });
  },
);
