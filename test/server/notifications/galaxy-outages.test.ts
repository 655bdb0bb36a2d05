import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { sql } from 'kysely';
import { describe, expect, onTestFinished, test } from 'vitest';
import {
  createGalaxySandbox,
  createSandbox,
  createWalletSandbox,
  serveSandbox,
} from '../../../src/sandbox/node.js';
import { DATABASE_KINDS, freshDatabaseUrl, openStore } from '../../support/databases.js';
import { DAY, HOUR } from '../../support/rig.js';
import { startServer } from '../../support/serve.js';
import { tempDir } from '../../support/temp-dir.js';
import { unreachable, VIEWER } from '../shop.js';
import { clock, galaxy, MINE, openPhoneShop, until } from './phone-shop.js';

const NEXT_CALLS = "select due_at from checkout_jobs where kind like 'galaxy-store/%'";

async function connect(url) {
  const { database, close } = await openStore(url);
  onTestFinished(close);
  return async (text) => (await database.query((db) => sql.raw(text).execute(db))).rows;
}

describe.each(DATABASE_KINDS)('on %s', (kind) => {
  test('an unreachable Samsung is asked again, ever less often, and by one instance at a time', async () => {
    const one = await openPhoneShop(kind, { samsung: unreachable });
    const two = await openPhoneShop(kind, { samsung: unreachable, databaseUrl: one.databaseUrl });
    const run = await connect(one.databaseUrl);
    expect(await one.post(galaxy.buy('coins', MINE))).toBe(200);
    for (const [index, wait] of [2000, 4000, 8000].entries()) {
      await until(async () => expect(await run(NEXT_CALLS)).toEqual([{ due_at: clock.now + wait }]));
      expect(one.heard.calls.length + two.heard.calls.length).toBe(index + 1);
      expect((await one.has()).balances).toEqual({});
      if (index === 2) one.line.samsung = two.line.samsung = galaxy.fetch;
      clock.now += wait;
    }
    await until(() => expect([...one.heard.purchases, ...two.heard.purchases]).toHaveLength(1));
    expect((await two.has()).balances).toEqual({ gold: 100 });
    await until(async () => expect(await run(NEXT_CALLS)).toEqual([]));
  });

  test('a call that hangs holds up neither the 200 nor close, and the next run finishes it', async () => {
    const hang = (_url, { signal }) => once(signal, 'abort').then(unreachable);
    const first = await openPhoneShop(kind, { samsung: hang });
    await first.tell(galaxy.buy('coins', MINE));
    await first.server.close();
    clock.now += HOUR;
    const second = await openPhoneShop(kind, { databaseUrl: first.databaseUrl });
    await until(async () => expect((await second.has()).balances).toEqual({ gold: 100 }));
    expect(first.heard.calls).toHaveLength(1);
  });

  test('a receipt that Samsung does not know for weeks is delivered once it does', async () => {
    const shop = await openPhoneShop(kind);
    const bought = galaxy.buy('coins', MINE);
    const reveal = galaxy.withholdReceipt(bought.purchaseId);
    await shop.tell(bought);
    const run = await connect(shop.databaseUrl);
    // As after three days of asking.
    await run(`update galaxy_purchases set record = replace(record, '"attempts":1', '"attempts":100')`);
    clock.now += 20 * DAY;
    await until(async () => expect(await run(NEXT_CALLS)).toEqual([{ due_at: clock.now + DAY }]));
    expect(await shop.events()).toMatchObject([{ outcome: 'refused' }]);
    reveal();
    clock.now += DAY;
    await until(async () => expect((await shop.has()).balances).toEqual({ gold: 100 }));
  });

  test('calls that release 0.1.0 had waiting are made after the upgrade', async () => {
    const old = await openPhoneShop(kind, { samsung: unreachable });
    const odd = { purchaseId: 'a"b\\c', itemId: 'coins' };
    const [waiting, givenUp] = [galaxy.buy('coins', MINE), galaxy.buy('film', MINE)];
    await old.tell(waiting, givenUp, galaxy.event('ITEM_PURCHASED', odd));
    await old.server.close();
    const run = await connect(old.databaseUrl);
    for (const statement of [
      `update galaxy_purchases set outcome = 'refused', due_at = null where purchase = '${givenUp.purchaseId}'`,
      'delete from checkout_jobs',
      'create index galaxy_purchases_by_due on galaxy_purchases (store, due_at)',
      "delete from checkout_migrations where name = 'galaxy-store-2'",
    ]) {
      await run(statement);
    }
    clock.now += HOUR;
    const shop = await openPhoneShop(kind, { databaseUrl: old.databaseUrl });
    await until(async () =>
      expect(await shop.events()).toMatchObject([
        { outcome: 'applied' },
        { outcome: 'applied' },
        { outcome: 'refused' },
      ]),
    );
  });

  test('a failure to store gets 503, keeps no part of the event, and the retry counts', async () => {
    const shop = await openPhoneShop(kind);
    const run = await connect(shop.databaseUrl);
    const bought = galaxy.buy('coins', MINE);
    await run('alter table galaxy_purchases rename to elsewhere');
    expect(await shop.post(bought)).toBe(503);
    await run('alter table elsewhere rename to galaxy_purchases');
    expect([await shop.events(), shop.heard.events]).toEqual([[], []]);
    await shop.tell(bought);
    expect((await shop.has()).balances).toEqual({ gold: 100 });
  });

  test('the serve command takes both receivers from its variables, and confirms after being killed', async () => {
    const [sandbox, store, wallet] = [createSandbox(), createGalaxySandbox(), createWalletSandbox()];
    let reachable = false;
    const fetchFromStore = async (url, init) =>
      reachable ? store.fetch(url, init) : new Response('', { status: 503 });
    const samsung = await serveSandbox(sandbox, { galaxyStore: { ...store, fetch: fetchFromStore } });
    onTestFinished(samsung.close);
    const dir = tempDir();
    writeFileSync(join(dir, 'iap.pem'), store.options.publicKey);
    writeFileSync(join(dir, 'samsung.crt'), wallet.options.certificate);
    const env = {
      DPI_SECURITY_KEY: sandbox.securityKey,
      DATABASE_URL: await freshDatabaseUrl(kind),
      IAP_URL: samsung.url,
      IAP_PUBLIC_KEY: join(dir, 'iap.pem'),
      IAP_PACKAGE_NAME: store.options.packageName,
      IAP_ACCESS_TOKEN: store.options.accessToken,
      IAP_SERVICE_ACCOUNT_ID: store.options.serviceAccountId,
      WALLET_CERTIFICATE: join(dir, 'samsung.crt'),
      WALLET_PARTNER_ID: wallet.options.partnerId,
      WALLET_CERTIFICATE_ID: wallet.options.certificateId,
    };
    async function start() {
      const server = await startServer({ appId: sandbox.appId, dpiUrl: samsung.dpiUrl }, env);
      onTestFinished(() => server.stop('SIGKILL'));
      return server;
    }

    const first = await start();
    expect((await wallet.cardState({ cardId: 'c', refId: 'r', event: 'ADDED' }).send(first.url)).status).toBe(
      200,
    );
    expect((await store.subscribe('premium', MINE).send(first.url)).status).toBe(200);
    await until(() => expect(first.output.stdout).toContain('confirmation postponed'));
    await first.stop('SIGKILL');
    reachable = true;

    const second = await start();
    await until(async () => {
      const reply = await fetch(`${second.url}/v1/entitlements`, {
        headers: { Authorization: `Bearer ${VIEWER}` },
      });
      expect((await reply.json()).entitlements).toHaveProperty('premium');
    });
    expect((await second.stop()).code).toBe(0);
  });
});
