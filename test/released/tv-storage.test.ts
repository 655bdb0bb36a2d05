import { describe, expect, test } from 'vitest';
import { createCheckout } from '../../src/index.js';
import type { Sandbox } from '../../src/sandbox/index.js';
import { DATABASE_KINDS, freshDatabaseUrl } from '../support/databases.js';
import { expectToCarryOn } from './carry-on.js';
import { DPI_URL, RELEASES, reportedFor, restoreSandbox, settings } from './fixtures.js';
import { openServer, SERVER_URL } from './server.js';
import {
  databaseDump,
  launch,
  newStorage,
  releasedLibrary,
  restoreStorage,
  resultOf,
  type TvStorage,
  unreachable,
} from './tv.js';

function launchStandalone(sandbox: Sandbox, storage: TvStorage, fetch = sandbox.fetch) {
  const options = { securityKey: sandbox.securityKey, products: settings.products, dpiUrl: DPI_URL, fetch };
  return launch(createCheckout, sandbox, storage, options);
}

test('what 0.2.0 sold under a placeholder ID stays stored, and its plan is told of before a second', async () => {
  const [sandbox, storage] = [restoreSandbox('standalone', '0.2.0'), newStorage()];
  const { securityKey, fetch } = sandbox;
  const launchAs = (library, customerId: string) =>
    launch(library, sandbox, storage, {
      securityKey,
      fetch,
      products: settings.products,
      dpiUrl: DPI_URL,
      customerId: () => customerId,
    });
  const old = await launchAs(releasedLibrary('0.2.0'), 'undefined');
  const { id } = old.getState().products.find(({ type }) => type === 'subscription');
  expect((await old.buy(id)).status).toBe('delivered');
  old.dispose();
  const database = await resultOf(storage.indexedDB.open('tizen-checkout'));
  const records = () => resultOf(database.transaction('records').objectStore('records').getAll());
  const before = await records();

  expect((await launchAs(createCheckout, 'undefined')).getState().status).toBe('signed-out');
  expect(await records()).toEqual(before);
  const { products } = (await launchAs(createCheckout, 'ann')).getState();
  expect(products.find((product) => product.id === id).planUnderOtherCustomer).toBe(true);
});

describe.each(RELEASES)('what release %s left on a TV', (release) => {
  const reported = reportedFor('standalone', release).tv;

  test('with DPI out of reach, a standalone TV shows what the release showed, and keeps every record', async () => {
    const storage = await restoreStorage('standalone', release);
    const tv = await launchStandalone(restoreSandbox('standalone', release), storage, unreachable);
    expect(tv.getState()).toMatchObject({ ...reported, status: 'ready', stale: true, problems: [] });
    expect(Object.keys(tv.getState().entitlements).sort()).toEqual(Object.keys(reported.entitlements).sort());

    const { name, stores } = databaseDump('standalone', release);
    const database = await resultOf(storage.indexedDB.open(name));
    const rowsOf = (table: string) => resultOf(database.transaction(table).objectStore(table).getAll());
    expect(await rowsOf('records')).toMatchObject(stores.records?.rows.map(({ value }) => value) ?? []);
    expect(await rowsOf('damaged')).toEqual([]);
  });

  test('a standalone TV carries on from its data, and has the result at the next launch', async () => {
    const sandbox = restoreSandbox('standalone', release);
    const storage = await restoreStorage('standalone', release);
    const tv = await launchStandalone(sandbox, storage);
    await expectToCarryOn(tv, sandbox, 'standalone', release);

    const { balances, entitlements, history } = tv.getState();
    tv.dispose();
    const next = await launchStandalone(sandbox, storage, unreachable);
    expect(next.getState()).toMatchObject({ balances, entitlements, history });
  });

  test('the time that the release had reached still holds when the TV is turned back', async () => {
    const sandbox = restoreSandbox('standalone', release);
    sandbox.setTvClockError(-30 * 86_400_000);
    const tv = await launchStandalone(sandbox, await restoreStorage('standalone', release), unreachable);
    expect(tv.now()).toBeGreaterThanOrEqual(sandbox.now());
  });

  test.each(DATABASE_KINDS)('a standalone TV takes its balance to a new server on %s, once', async (kind) => {
    const shop = await openServer('standalone', await freshDatabaseUrl(kind), { release });
    const storage = await restoreStorage('standalone', release);
    for (const _launch of [1, 2]) {
      const tv = await shop.launch(createCheckout, storage);
      expect(tv.getState()).toMatchObject({ entitlements: reported.entitlements, problems: [] });
      expect((await shop.holdings()).balances).toEqual(reported.balances);
      tv.dispose();
    }
  });

  test.each(DATABASE_KINDS)(
    'with its %s server out of reach, a TV shows what the release kept',
    async (kind) => {
      const options = { serverUrl: SERVER_URL, fetch: unreachable };
      const tv = await launch(
        createCheckout,
        restoreSandbox(kind, release),
        await restoreStorage(kind, release),
        options,
      );
      expect(tv.getState()).toMatchObject({ ...reportedFor(kind, release).tv, status: 'ready', stale: true });
    },
  );
});
