import { once } from 'node:events';
import { copyFileSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { getRequestListener } from '@hono/node-server';
import express from 'express';
import { Hono } from 'hono';
import { exportJWK, generateKeyPair, SignJWT } from 'jose';
import Libsql from 'libsql';
import { describe, expect, onTestFinished, test } from 'vitest';
import { createSandbox, serveSandbox } from '../../src/sandbox/node.js';
import { openDatabase } from '../../src/server/platform/database/database.js';
import { errorFields } from '../../src/server/platform/log/fields.js';
import { MIGRATIONS, OPTIONS } from '../../src/server/server.js';
import { PACKAGE_ROOT } from '../../src/tooling/package-root.js';
import { runCli } from '../support/cli.js';
import { DATABASE_KINDS, freshDatabaseUrl, HAS_POSTGRES } from '../support/databases.js';
import { CATALOG, HOUR } from '../support/rig.js';
import { startServer } from '../support/serve.js';
import { tempDir } from '../support/temp-dir.js';
import { openShop, VIEWER } from './shop.js';

const adminKey = 'k'.repeat(32);
const asAdmin = { Authorization: `Bearer ${adminKey}` };
const project = (files = {}) =>
  tempDir({ 'checkout.config.json': '{ "appId": "1", "dpiUrl": "http://dpi.invalid" }', ...files });

test('.env.example lists every variable of the options, and its defaults are the real ones', () => {
  const example = readFileSync(join(PACKAGE_ROOT, '.env.example'), 'utf8');
  const listed = new Map(
    [...example.matchAll(/^(?:# )?([A-Z_]+)=(.*)$/gm)].map(([, name, value]) => [name, value]),
  );
  const optionsIn = (table) =>
    Object.values(table).flatMap((one) => (one.fields ? optionsIn(one.fields) : one));
  for (const { variable, schema } of optionsIn(OPTIONS).filter((option) => option.variable)) {
    expect([...listed.keys()]).toContain(variable);
    if (listed.get(variable)) expect(listed.get(variable), variable).toBe(`${schema.default}`);
  }
});

describe('the database', () => {
  const env = { CHECKOUT_AUTH: 'samsung-uid', DPI_SECURITY_KEY: 'key', HOST: '127.0.0.1', PORT: '0' };

  test('an empty DATABASE_URL makes no new one, but opens the default file that exists', async () => {
    const dir = project({ 'a.csv': 'ada,US' });
    const refused = await runCli(['serve'], dir, { ...env, DATABASE_URL: '' });
    expect(refused).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('DATABASE_URL is set but empty'),
    });
    expect(existsSync(join(dir, 'data'))).toBe(false);

    await (await openDatabase(`file:${dir}/data/checkout.db`, MIGRATIONS)).close();
    expect((await runCli(['import', 'a.csv'], dir, { DATABASE_URL: '' })).code).toBe(0);
  });

  test('an empty line in .env is not that mistake, and a command still makes no database', async () => {
    const dir = project({ '.env': 'DATABASE_URL=\n', 'a.csv': 'ada,US' });
    expect((await runCli(['import', 'a.csv'], dir)).stderr).toContain('There is no database at');
    expect(existsSync(join(dir, 'data'))).toBe(false);
  });

  describe.each(DATABASE_KINDS)('on %s', (kind) => {
    test('the log says which is in use and whether it is new, without the password', async () => {
      const databaseUrl = await freshDatabaseUrl(kind);
      const lines = [(await openShop({ databaseUrl })).log[0], (await openShop({ databaseUrl })).log[0]];
      expect(lines).toMatchObject([{ new: true }, { new: false }]);
      expect(lines[0].database).toBe(databaseUrl.replace(/^file:|(?<=\/\/).*@/, ''));
    });

    test('a command leaves an empty or older one as it is', async () => {
      const url = await freshDatabaseUrl(kind);
      const openForCommand = (migrations) => openDatabase(url, migrations, { onlyCurrent: true });
      await expect(openForCommand(MIGRATIONS)).rejects.toThrow(/no database at|holds no ledger/);
      await (await openDatabase(url, MIGRATIONS)).close();
      const newer = {
        ...MIGRATIONS,
        later: { olderCodeCanRun: false, run: ['create table later (a text)'] },
      };
      await expect(openForCommand(newer)).rejects.toThrow('from an older');
      await (await openForCommand(MIGRATIONS)).close();
    });

    test('a fault in code inside a transaction is no outage, and keeps its stack', async () => {
      const database = await openDatabase(await freshDatabaseUrl(kind), {});
      onTestFinished(database.close);
      const error = await database.transact(async () => undefined.field).catch((cause) => cause);
      expect(errorFields(error)).toMatchObject({
        code: 'unexpected',
        cause: expect.stringContaining('set-up.test.ts'),
      });
    });
  });

  test("the manual's SQLite backup is whole, though taken while the server sells", async () => {
    const statement = /sqlite3 \S+ "(.*?)"/.exec(
      readFileSync(join(PACKAGE_ROOT, 'docs/server.md'), 'utf8'),
    )[1];
    const shop = await openShop();
    const tv = await shop.launch();
    await tv.buy('coins');
    const backup = join(tempDir(), 'backup.db');
    const spending = tv.spend('gold', 1, 'during');
    new Libsql(shop.databaseUrl.slice('file:'.length)).exec(statement.replace('backup.db', backup));
    await spending;
    const restored = await openShop({ databaseUrl: `file:${backup}` });
    // The spend is in the backup whole or not at all, so its repeat leaves the same either way.
    await (await restored.launch()).spend('gold', 1, 'during');
    expect((await restored.server.getEntitlements(VIEWER)).balances).toEqual({ gold: 99 });
  });
});

describe.runIf(HAS_POSTGRES)('copy-database', () => {
  test("moves a release's ledger whole, warns of a server that still runs, and refuses a second copy", async () => {
    const from = join(tempDir(), 'checkout.db');
    const release = join(PACKAGE_ROOT, 'test/released/0.2.0');
    copyFileSync(join(release, 'sqlite/checkout.db'), from);
    const before = await openShop({ databaseUrl: `file:${from}`, backgroundWork: false });
    await (await before.launch({ customerId: 'zoë "7"' })).buy('coins');
    const to = await freshDatabaseUrl('postgres');
    // A server may have been started on the target once, to try the connection.
    await (await openDatabase(to, MIGRATIONS)).close();
    const copy = () => runCli(['copy-database', to], project(), { DATABASE_URL: `file:${from}` });

    const { code, stdout, stderr } = await copy();
    expect([code, stderr]).toEqual([0, expect.stringContaining('another program has the SQLite file open')]);
    for (const table of ['checkout_records', 'checkout_events', 'checkout_jobs', 'galaxy_events']) {
      expect(stdout).toMatch(new RegExp(`[1-9]\\d* {2}${table}\\n`));
    }
    expect(stdout).not.toContain(new URL(to).password);
    const after = await openShop({ databaseUrl: to, backgroundWork: false, now: before.sandbox.now });
    const request = { customerId: 'zoë "7"' };
    expect(await after.server.customer(request)).toEqual(await before.server.customer(request));
    expect(await copy()).toMatchObject({ code: 1, stderr: expect.stringContaining('already has data') });
  });

  test('undoes a copy that does not read back the same', async () => {
    const shop = await openShop();
    await (await shop.launch()).buy('film');
    const to = await freshDatabaseUrl('postgres');
    const narrowed = {
      olderCodeCanRun: true,
      run: ['alter table checkout_ledgers alter synced_at type real'],
    };
    await (await openDatabase(to, { ...MIGRATIONS, narrowed })).close();
    const { stderr } = await runCli(['copy-database', to], project(), { DATABASE_URL: shop.databaseUrl });
    expect(stderr).toContain('checkout_ledgers differs');
    expect((await (await openShop({ databaseUrl: to })).server.getEntitlements(VIEWER)).entitlements).toEqual(
      {},
    );
  });
});

describe("an operator's request", () => {
  test.each(['customerID', 'customer_id', 'customer'])(
    'with %s is refused, not taken for everybody',
    async (field) => {
      const { server } = await openShop();
      await expect(server.events({ [field]: 'ada' })).rejects.toThrow('Did you mean "customerId"?');
    },
  );

  test('with another unknown field is answered, with a warning', async () => {
    const { server, log } = await openShop();
    await server.events({ traceId: 'secret' });
    expect(log.at(-1)).toEqual({
      message: 'unknown fields ignored',
      operation: 'events',
      fields: ['traceId'],
    });
  });

  test('in Express works before express.json(), and is refused behind it', async () => {
    const { server } = await openShop({ adminKey });
    const listener = getRequestListener(server.app.fetch);
    const host = express()
      .use('/before', listener)
      .use(express.json())
      .use('/behind', listener)
      .listen(0, '127.0.0.1');
    await once(host, 'listening');
    onTestFinished(() => void host.close().closeAllConnections());
    async function post(path, body) {
      const headers = { ...asAdmin, 'Content-Type': 'application/json' };
      const url = `http://127.0.0.1:${host.address().port}/${path}/v1/admin/events`;
      const reply = await fetch(url, { method: 'POST', headers, body, duplex: 'half' });
      return [reply.status, (await reply.json()).error?.message];
    }
    const json = '{ "customerId": "ada" }';
    for (const body of [() => json, () => new Blob([json]).stream()]) {
      expect(await post('before', body())).toEqual([200, undefined]);
      expect(await post('behind', body())).toEqual([500, expect.stringContaining('express.json()')]);
    }
  });

  test('is refused behind a Hono middleware that took the raw body', async () => {
    const { server } = await openShop({ adminKey });
    const host = new Hono().use((c, next) => c.req.raw.text().then(next)).route('/', server.app);
    const reply = await host.request('/v1/admin/events', { method: 'POST', headers: asAdmin, body: '{}' });
    expect(reply.status).toBe(500);
  });

  test("is served only on ADMIN_PORT where that is set, and a TV's only on the other", async () => {
    const sandbox = createSandbox({ catalog: CATALOG });
    const { dpiUrl, close } = await serveSandbox(sandbox);
    onTestFinished(close);
    const env = { DPI_SECURITY_KEY: sandbox.securityKey, ADMIN_KEY: adminKey, ADMIN_PORT: '0' };
    const server = await startServer({ appId: sandbox.appId, dpiUrl }, env);
    onTestFinished(() => server.stop());
    const adminUrl = `http://127.0.0.1:${/"adminPort":(\d+)/.exec(server.output.stdout)[1]}`;
    const statuses = (url) =>
      Promise.all(
        [['metrics'], ['console'], ['v1/admin/events', 'POST'], ['v1/entitlements']].map(
          async ([path, method]) => (await fetch(`${url}/${path}`, { method, headers: asAdmin })).status,
        ),
      );
    expect(await statuses(server.url)).toEqual([404, 404, 404, 200]);
    expect(await statuses(adminUrl)).toEqual([200, 200, 200, 404]);
  });
});

describe("a viewer's request", () => {
  test.each([
    ['203.0.113.7:1111', '203.0.113.7:2222', '203.0.113.8:1111'],
    ['[2001:db8:0:1::5]:443', '2001:DB8::1:a:b:c:d', '2001:db8:0:2::5'],
    ['::ffff:203.0.113.7', '203.0.113.7', '::ffff:203.0.113.8'],
  ])('from %s counts with %s, and apart from %s', async (...addresses) => {
    for (const trustedProxies of [1, undefined]) {
      const shop = await openShop({ addressRateLimit: 1, trustedProxies });
      const statuses = [];
      for (const address of addresses)
        statuses.push((await shop.call('catalog', {}, { 'X-Forwarded-For': address })).status);
      expect(statuses).toEqual([200, 429, 200]);
    }
  });

  test.each(['undefined', 'null', 'NaN', '[object Object]', ' '])('as %j is nobody', async (customerId) => {
    const shop = await openShop();
    expect((await shop.call('order', { customerId, orderId: 'a', productId: 'film' })).status).toBe(401);
  });

  test.each([[[]], [[{ kty: 'EC' }]]])(
    'keeps passing when the JWKS answers with the keys %j',
    async (useless) => {
      const { publicKey, privateKey } = await generateKeyPair('ES256');
      const auth = { mode: 'jwt', issuer: 'login', audience: 'store', jwksUrl: 'https://login.invalid/jwks' };
      const shop = await openShop({ auth, adminKey });
      const token = await new SignJWT({ iss: 'login', aud: 'store', sub: VIEWER })
        .setExpirationTime('1 day')
        .setProtectedHeader({ alg: 'ES256' })
        .sign(privateKey);
      for (const keys of [[await exportJWK(publicKey)], useless, useless]) {
        shop.dpi = async () => Response.json({ keys });
        expect((await shop.get('v1/entitlements', { Authorization: `Bearer ${token}` })).status).toBe(200);
        shop.sandbox.advanceClock(HOUR);
      }
      expect(await (await shop.get('metrics', asAdmin)).text()).toContain('checkout_login_keys_failing 1');
    },
  );
});
