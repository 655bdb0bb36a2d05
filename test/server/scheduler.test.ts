import { once } from 'node:events';
import { describe, expect, onTestFinished, test } from 'vitest';
import { openDatabase } from '../../src/server/platform/database/database.js';
import { createScheduler } from '../../src/server/platform/jobs/scheduler.js';
import { LEASE_MS, leaseJobs, SCHEDULER_MIGRATIONS } from '../../src/server/platform/jobs/table.js';
import { DATABASE_KINDS, freshDatabaseUrl } from '../support/databases.js';

const quiet = { info() {}, warn() {}, error() {} };

describe.each(DATABASE_KINDS)('on %s', (kind) => {
  /** Instances on one new database, with one clock. */
  async function cluster() {
    const url = await freshDatabaseUrl(kind);
    const clock = { now: 1000 };
    async function instance(handler, zone = 'PRD') {
      const database = await openDatabase(url, SCHEDULER_MIGRATIONS);
      const scheduler = createScheduler({ appId: '1', zone, now: () => clock.now, logger: quiet }, database);
      scheduler.handle('test', { atOnce: () => 4, retryAt: () => undefined, ...handler });
      onTestFinished(() => scheduler.stop().then(database.close));
      const add = (key, dueAt = clock.now) =>
        database.transact((trx) => scheduler.schedule(trx, { kind: 'test', key, data: key, dueAt }));
      return { ...scheduler, database, add };
    }
    return { clock, instance };
  }

  test('instances share the due jobs, and run each once', async () => {
    const { clock, instance } = await cluster();
    const ran = [];
    const run = async ({ data }) => void ran.push(data);
    const [first, second] = [await instance({ run }), await instance({ run })];
    const keys = Array.from({ length: 60 }, (_, index) => `job\0${index}`);
    for (const key of keys) await first.add(key);
    await first.add('later', 2000);
    await (await instance({ run }, 'DEV')).runDue();
    expect(ran).toEqual([]);
    await Promise.all([first.runDue(), second.runDue()]);
    expect(ran.splice(0).sort()).toEqual(keys.sort());

    clock.now = 2000;
    second.start();
    await expect.poll(() => ran, { timeout: 10_000 }).toEqual(['later']);
  });

  test('a job is part of its transaction', async () => {
    const ran = [];
    const one = await (await cluster()).instance({ run: async ({ data }) => void ran.push(data) });
    const failing = one.database.transact(async (trx) => {
      await one.schedule(trx, { kind: 'test', key: 'undone', data: 'undone', dueAt: 0 });
      throw new Error('after scheduling');
    });
    await expect(failing).rejects.toThrow();
    await one.add('kept');
    await one.add('cancelled');
    await one.database.transact((trx) => one.cancel(trx, { kind: 'test', key: 'cancelled' }));
    await one.runDue();
    expect(ran).toEqual(['kept']);
  });

  test('a failed job is retried when its handler says, until that gives up', async () => {
    const { clock, instance } = await cluster();
    const runs = [];
    const one = await instance({
      async run({ attempts }) {
        runs.push([attempts, clock.now]);
        throw new Error('no\0');
      },
      retryAt: ({ attempts }, now) => (attempts < 1 ? now + 2000 : undefined),
    });
    await one.add('job');
    for (; clock.now < 9000; clock.now += 1000) await one.runDue();
    expect(runs).toEqual([
      [0, 1000],
      [1, 3000],
    ]);
  });

  test('a job that is scheduled again while it runs is run again, and not alongside', async () => {
    const { instance } = await cluster();
    const runs = [];
    const other = await instance({ run: async () => void runs.push('other') });
    const one = await instance({
      async run() {
        if (runs.push('one') > 1) return;
        await other.add('job');
        await other.runDue();
      },
    });
    await one.add('job');
    await one.runDue();
    expect(runs).toEqual(['one', 'one']);
  });

  test("a killed instance's job waits for its lease, and a stopped one's does not", async () => {
    const { clock, instance } = await cluster();
    const ran = [];
    const survivor = await instance({ run: async ({ data }) => void ran.push(data) });
    await survivor.add('killed');
    await survivor.database.transact((trx) => leaseJobs(trx, '1/PRD', 'test', 1, clock.now));
    await survivor.add('stopped');
    let stopped: Promise<void>;
    const leaving = await instance({
      async run(_, signal) {
        const aborted = once(signal, 'abort');
        stopped = leaving.stop();
        await aborted;
        throw new Error('cut off');
      },
    });
    await leaving.runDue();
    await stopped;
    await survivor.runDue();
    expect(ran).toEqual(['stopped']);
    clock.now += LEASE_MS;
    await survivor.runDue();
    expect(ran).toEqual(['stopped', 'killed']);
  });
});
