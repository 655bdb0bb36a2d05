import { describe, expect, test } from 'vitest';
import { openFakeStripe } from '../server/stripe/fake-stripe.js';
import { freshDatabaseUrl } from '../support/databases.js';
import { HOUR, RELEASES, restoreSandbox, settings } from './fixtures.js';
import { openServer, SERVER_URL } from './server.js';
import { newStorage, releasedLibrary } from './tv.js';

const DAY = 24 * HOUR;
const { customerId } = settings;
const REFUSED = { status: 'failed', error: { code: 'already-owned' } };

describe.each(RELEASES)('a TV of release %s, which knows of no outside plans,', (release) => {
  async function open(options = {}) {
    const shop = await openServer('requests', await freshDatabaseUrl('sqlite'), {
      release,
      backgroundWork: false,
      ...options,
    });
    const tv = await shop.launch(releasedLibrary(release), newStorage());
    const plan = {
      id: 'p1',
      entitlements: ['premium'],
      billedBy: 'flix.example',
      renews: true,
      endsAt: shop.sandbox.now() + 30 * DAY,
    };
    return {
      ...shop,
      tv,
      tell: (version: number, fields?: object) =>
        shop.server.outsidePlans({
          customerId,
          store: 'web',
          version,
          plans: fields ? [{ ...plan, ...fields }] : [],
        }),
      sheets: () => shop.sandbox.log.filter(({ name }) => name === 'buyItem').length,
    };
  }

  test.each([
    ['that renews', {}],
    ['that was cancelled', { renews: false }],
    ['that renews and names no end', { endsAt: undefined }],
    ['for good', { renews: false, endsAt: undefined }],
    ['for two things', { entitlements: ['premium', 'sports'] }],
  ])('honours one %s, and is not sold a second, even before it syncs', async (_, fields) => {
    const { tv, tell, sheets, sandbox } = await open();
    await tell(1, fields);
    expect(await tv.buy('month')).toMatchObject(REFUSED);
    sandbox.advanceClock(29 * DAY);
    expect((await tv.sync()).problems).toEqual([]);
    expect(tv.has('premium')).toBe(true);
    expect(await tv.buy('month')).toMatchObject(REFUSED);
    expect(sheets()).toBe(0);
  });

  test('keeps one through its grace', async () => {
    const { tv, tell, sandbox } = await open();
    await tell(1, {});
    sandbox.advanceClock(32 * DAY);
    await tv.sync();
    expect(tv.has('premium')).toBe(true);
  });

  test.each([
    ['lapsed with no word', 34, {}],
    ['lapsed long ago', 330, {}],
    ['ran out after a cancellation', 31, { renews: false }],
    ['is no longer listed', 0, undefined],
  ])('is not blocked by one that %s', async (_, days, later) => {
    const { tv, tell, sandbox } = await open();
    await tell(1, {});
    await tv.sync();
    await tell(2, later);
    sandbox.advanceClock(days * DAY);
    await tv.sync();
    expect(tv.has('premium')).toBe(false);
    expect(await tv.buy('month')).toMatchObject({ status: 'delivered' });
  });

  test('is sold nothing beside an unpaid Stripe plan, until that has ended', async () => {
    const stripe = await openFakeStripe(restoreSandbox('requests', release).now);
    const shop = await open({
      stripe: {
        ...stripe.options,
        billedBy: 'flix.example',
        products: { prod_1: { entitlement: 'premium' } },
      },
      fetch: (url: string, init: RequestInit) =>
        (url.startsWith(stripe.options.apiUrl) ? fetch : shop.sandbox.fetch)(url, init),
    });
    async function hear(event) {
      await event.send(SERVER_URL, shop.reach);
      await shop.server.runDueWork();
      await shop.tv.sync();
    }
    const created = stripe.subscribe('prod_1', { metadata: { customerId } });
    await hear(created);
    expect(shop.tv.has('premium')).toBe(true);
    await hear(stripe.update(created.id, { status: 'unpaid' }));
    shop.sandbox.advanceClock(HOUR);
    expect([shop.tv.has('premium'), await shop.tv.buy('month'), shop.sheets()]).toMatchObject([
      false,
      REFUSED,
      0,
    ]);
    await hear(stripe.end(created.id));
    expect(await shop.tv.buy('month')).toMatchObject({ status: 'delivered' });
  });
});
