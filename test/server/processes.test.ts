import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { createSandbox } from '../../src/sandbox/index.js';
import { serveSandbox } from '../../src/sandbox/node.js';
import { serverOptionsOf } from '../../src/server/from-project.js';
import { parseSettings } from '../../src/settings/schema.js';
import { runCli } from '../support/cli.js';
import { DATABASE_KINDS, freshDatabaseUrl } from '../support/databases.js';
import { CATALOG, PRODUCTS } from '../support/rig.js';
import { startServer } from '../support/serve.js';
import { tempDir } from '../support/temp-dir.js';
import { callerOf } from './shop.js';

/** A sandbox on a port. `onCall` runs after DPI has acted, and before its reply leaves. */
async function openDpi(onCall: (url: string) => unknown) {
  const sandbox = createSandbox({ catalog: CATALOG });
  const served = await serveSandbox({
    ...sandbox,
    async fetch(url, init) {
      const reply = await sandbox.fetch(url, init);
      await onCall(url);
      return reply;
    },
  });
  onTestFinished(served.close);
  async function start(env = {}) {
    const settings = { appId: sandbox.appId, dpiUrl: served.dpiUrl, products: PRODUCTS };
    const server = await startServer(settings, { DPI_SECURITY_KEY: sandbox.securityKey, ...env });
    onTestFinished(() => server.stop('SIGKILL').then(() => {}));
    async function call(name, fields = {}) {
      const body = JSON.stringify({ ...callerOf(sandbox), ...fields });
      const reply = await fetch(`${server.url}/v1/${name}`, { method: 'POST', body });
      return { status: reply.status, ...(await reply.json()) };
    }
    return { ...server, call };
  }
  return { sandbox, start };
}

test.each(DATABASE_KINDS)(
  'two processes on %s lose and double nothing, though one is killed amid 50 syncs and 50 spends',
  async (kind) => {
    let onApply = () => {};
    const { sandbox, start } = await openDpi((url) => url.endsWith('invoice/apply') && onApply());
    const env = { DATABASE_URL: await freshDatabaseUrl(kind) };
    const [doomed, survivor] = await Promise.all([start(env), start(env)]);
    const customers = ['a', 'b', 'c', 'd', 'e'];
    for (const customerId of customers) {
      sandbox.pay('coins', customerId);
      await doomed.call('sync', { customerId });
      for (let count = 0; count < 2; count++) sandbox.pay('coins', customerId);
    }

    // Each customer has 300 in all, and tries to spend 10 × 40.
    const requests = Array.from({ length: 50 }, (_, n) => customers[n % 5]).flatMap((customerId, n) => [
      { server: n % 2 ? doomed : survivor, name: 'sync', fields: { customerId } },
      {
        server: n % 2 ? survivor : doomed,
        name: 'spend',
        fields: { customerId, balance: 'gold', amount: 40, requestId: `spend-${n}` },
      },
    ]);
    let applies = 0;
    onApply = () => ++applies === 3 && doomed.stop('SIGKILL');
    const first = await Promise.all(
      requests.map(({ server, name, fields }) => server.call(name, fields).catch(() => ({ status: 'lost' }))),
    );
    expect(first.map(({ status }) => status)).toContain('lost');
    for (const { statement } of first) expect(statement?.balances[0][1] ?? 0).toBeGreaterThanOrEqual(0);

    for (const customerId of customers) await survivor.call('sync', { customerId });
    const accepted = Object.fromEntries(customers.map((customerId) => [customerId, 0]));
    // Backwards, so that a spend which was answered and then lost would find the money gone.
    for (const [index, { name, fields }] of [...requests.entries()].reverse()) {
      if (name !== 'spend') continue;
      const { status } = await survivor.call(name, fields);
      if (first[index].status === 200) expect(status).toBe(200);
      if (status === 200) accepted[fields.customerId]++;
    }
    for (const customerId of customers) {
      const { statement } = await survivor.call('sync', { customerId });
      expect([accepted[customerId], statement.balances]).toEqual([7, [['gold', 20]]]);
    }
    expect(sandbox.invoices().filter(({ applied }) => applied)).toHaveLength(15);
  },
  120_000,
);

test('on SIGTERM it finishes the sync under way, and exits cleanly with its ledger under data/', async () => {
  let stopped: Promise<{ code: number; stdout: string }>;
  const { sandbox, start } = await openDpi(async (url) => {
    // That is the check of the key, at start.
    if (url.endsWith('cont/list')) return;
    stopped ??= server.stop();
    await expect.poll(() => server.output.stdout, { timeout: 8000 }).toContain('"stopping"');
  });
  const server = await start();
  sandbox.pay('coins');
  expect((await server.call('sync')).statement.balances).toEqual([['gold', 100]]);
  const { code, stdout } = await stopped;
  expect(code).toBe(0);
  const lines = stdout.trim().split('\n');
  expect(lines.map((line) => JSON.parse(line).msg)).toEqual([
    'made a new database',
    'listening',
    'stopping',
    'request',
    'stopped',
  ]);
  expect(existsSync(join(server.cwd, 'data/checkout.db'))).toBe(true);
});

test('serve names everything that is missing, and makes no database', async () => {
  const cwd = tempDir({ 'checkout.config.json': '{ "appId": "1", "sandbox": true }' });
  const { code, stderr } = await runCli(['serve'], cwd, { DPI_ZONE: 'staging' });
  expect(code).toBe(1);
  for (const words of ['npm start -- --server', 'CHECKOUT_AUTH', 'DPI_SECURITY_KEY', 'DPI_ZONE']) {
    expect(stderr).toContain(words);
  }
  expect(existsSync(join(cwd, 'data'))).toBe(false);
});

test("the demo's settings make no server even with a key, and the staging zone takes its own key", () => {
  const env = { CHECKOUT_AUTH: 'samsung-uid', DPI_SECURITY_KEY: 'live', DPI_SECURITY_KEY_DEV: 'staging' };
  const optionsOf = (settings, more?) =>
    serverOptionsOf({
      file: 'a.json',
      settings: parseSettings(settings, 'a.json'),
      env: { ...env, ...more },
    });
  expect(() => optionsOf({ appId: 1, sandbox: true })).toThrow('npm start -- --server');
  expect(optionsOf({ appId: 1 })).toMatchObject({ zone: 'PRD', securityKey: 'live' });
  expect(optionsOf({ appId: 1 }, { DPI_ZONE: 'DEV' })).toMatchObject({ zone: 'DEV', securityKey: 'staging' });
});
