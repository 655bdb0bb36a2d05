import { execFileSync } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import pg from 'pg';
import { expect, onTestFinished, test } from 'vitest';
import { createSandbox, serveSandbox } from '../../../src/sandbox/node.js';
import { DATABASE_KINDS, freshDatabaseUrl, HAS_POSTGRES } from '../../support/databases.js';
import { CATALOG, PRODUCTS } from '../../support/rig.js';
import { startServer } from '../../support/serve.js';
import { callerOf, openShop, VIEWER } from '../shop.js';

const PATIENT = { timeout: 30_000, interval: 100 };
const spend = (requestId) => ({ balance: 'gold', amount: 1, requestId });

async function connect(url) {
  const client = new pg.Client(url);
  await client.connect();
  onTestFinished(() => client.end());
  return async (text) => (await client.query(text)).rows;
}

test.runIf(HAS_POSTGRES)(
  "a customer's locked row costs one connection, and only that customer gets 503",
  async () => {
    const shop = await openShop({ databaseUrl: await freshDatabaseUrl('postgres') });
    const [locker, observer] = [await connect(shop.databaseUrl), await connect(shop.databaseUrl)];
    shop.sandbox.pay('coins');
    await shop.call('sync');
    await locker('begin; select * from checkout_ledgers for update');

    const blocked = Array.from({ length: 12 }, (_, n) => shop.call('spend', spend(`blocked-${n}`)));
    const waiting = async () =>
      (await observer("select 1 from pg_stat_activity where wait_event_type = 'Lock'")).length;
    await expect.poll(waiting, PATIENT).toBeGreaterThan(0);
    for (const path of ['healthz', 'readyz']) expect((await shop.get(path)).status).toBe(200);
    expect((await shop.call('sync', { customerId: 'viewer-2' })).status).toBe(200);
    expect((await shop.server.getEntitlements(VIEWER)).balances).toEqual({ gold: 100 });
    expect(await waiting()).toBeLessThanOrEqual(1);

    for (const reply of await Promise.all(blocked)) {
      expect(reply).toMatchObject({ status: 503, error: { code: 'storage-unavailable', retryable: true } });
    }
    expect(JSON.stringify(shop.log)).toContain('lock timeout');
    expect((await shop.get('readyz')).status).toBe(200);
    await locker('rollback');
    expect((await shop.call('spend', spend('later'))).statement.balances).toEqual([['gold', 99]]);
  },
);

test.runIf(HAS_POSTGRES)('Postgres itself ends a statement that runs too long', async () => {
  const shop = await openShop({ databaseUrl: await freshDatabaseUrl('postgres') });
  const run = await connect(shop.databaseUrl);
  await run(`create function slow() returns trigger language plpgsql as 'begin perform pg_sleep(60); return new; end';
    create trigger slow before insert on checkout_ledgers for each row execute function slow()`);
  expect((await shop.get('readyz')).status).toBe(503);
  expect(await run("select 1 from pg_stat_activity where wait_event = 'PgSleep'")).toEqual([]);
});

test.runIf(HAS_POSTGRES)(
  'a role with only data rights is told to migrate first, and then sells until it may not write',
  async () => {
    const ownerUrl = await freshDatabaseUrl('postgres');
    const run = await connect(ownerUrl);
    const url = Object.assign(new URL(ownerUrl), { username: 'data_only', password: randomUUID() });
    await run(`create role data_only login password '${url.password}'`);
    await expect(openShop({ databaseUrl: url.href })).rejects.toThrow(
      "Start the server once as the tables' owner",
    );

    await (await openShop({ databaseUrl: ownerUrl })).server.close();
    await run('grant select, insert, update, delete on all tables in schema public to data_only');
    const shop = await openShop({ databaseUrl: url.href });
    expect((await (await shop.launch()).buy('coins')).status).toBe('delivered');

    // The check's own write still works, so only the failed sync can tell.
    await run('revoke insert on checkout_records from data_only');
    shop.sandbox.pay('coins');
    expect((await shop.call('sync')).status).toBe(503);
    expect([(await shop.get('healthz')).status, (await shop.get('readyz')).status]).toEqual([200, 503]);
  },
);

test.each(DATABASE_KINDS)('on %s, /readyz is 200 for many callers at once', async (kind) => {
  const shop = await openShop({ databaseUrl: await freshDatabaseUrl(kind) });
  const replies = await Promise.all(Array.from({ length: 30 }, () => shop.get('readyz')));
  expect(new Set(replies.map(({ status }) => status))).toEqual(new Set([200]));
});

test.skipIf(process.platform !== 'linux')('/readyz is 503 while the SQLite file cannot grow', async () => {
  const sandbox = createSandbox({ catalog: CATALOG });
  const dpi = await serveSandbox(sandbox);
  onTestFinished(dpi.close);
  const settings = { appId: sandbox.appId, dpiUrl: dpi.dpiUrl, products: PRODUCTS };
  const server = await startServer(settings, { DPI_SECURITY_KEY: sandbox.securityKey });
  onTestFinished(async () => void (await server.stop('SIGKILL')));
  const statusOf = async (path, init?) => (await fetch(`${server.url}/${path}`, init)).status;
  const sync = () => statusOf('v1/sync', { method: 'POST', body: JSON.stringify(callerOf(sandbox)) });
  const limitFiles = (bytes) => execFileSync('prlimit', [`--pid=${server.pid}`, `--fsize=${bytes}:`]);

  limitFiles(1);
  expect([await statusOf('readyz'), await statusOf('healthz'), await sync()]).toEqual([503, 200, 503]);
  limitFiles('unlimited');
  await expect.poll(() => statusOf('readyz'), PATIENT).toBe(200);
  expect(await sync()).toBe(200);
});
