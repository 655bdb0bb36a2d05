import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DATABASE_KINDS, freshDatabaseUrl } from '../../support/databases.js';
import { sequence } from './commands.js';
import { play } from './play.js';

const seed = Number(process.env.MODEL_SEED ?? 20270110);
const numRuns = Number(process.env.SERVER_MODEL_SEQUENCES ?? 2);

test.each(DATABASE_KINDS)(
  `the server on %s, killed and with its receiver failing, delivers and tells of everything once, in ${numRuns} sequences`,
  { timeout: 0 },
  async (kind) => {
    const runs = [];
    // Kills race with the server, so a shorter sequence would not fail in the same way, and none is sought.
    for (const steps of fc.sample(sequence, {
      seed: seed + DATABASE_KINDS.indexOf(kind),
      numRuns,
      unbiased: true,
    })) {
      runs.push(await play(steps, await freshDatabaseUrl(kind)));
    }
    const tries = runs.flatMap((run) => run.tries);
    expect(runs.some(({ kills }) => kills > 0)).toBe(true);
    expect(runs.flatMap(({ done }) => done)).toEqual(
      expect.arrayContaining(['erase', 'outage', 'transfer', 'web']),
    );
    expect(tries.some(({ status }) => status !== 204)).toBe(true);
    expect(new Set(tries.map(({ body }) => body.type)).size).toBeGreaterThanOrEqual(3);
  },
);
