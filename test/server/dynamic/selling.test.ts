import { describe, expect, test, vi } from 'vitest';
import { DATABASE_KINDS, freshDatabaseUrl } from '../../support/databases.js';
import { DAY, HOUR, offer, statuses } from '../../support/rig.js';
import { VIEWER } from '../shop.js';
import { DYNAMIC, openCinema, TITLES } from './cinema.js';

const titlesOf = (tv) =>
  tv
    .getState()
    .products.filter((product) => product.dynamic || product.id === 'vod')
    .map(({ id, price, currency }) => `${id} ${price} ${currency}`);

describe('the catalog', () => {
  test("has the titles on sale in the viewer's country, in place of their DPI product", async () => {
    const cinema = await openCinema();
    const tv = await cinema.launch();
    expect(titlesOf(tv)).toEqual(['dune_rent 3.90 USD', 'dune_buy 14.99 USD', 'reef_rent 3.90 USD']);
    expect(tv.getState().problems).toEqual([]);
    cinema.sandbox.setCountry('DE');
    expect(titlesOf(await cinema.launch())).toEqual(['dune_rent 3.49 EUR']);
  });

  test('takes titles from a lookup, and reports a bad one without hiding the others', async () => {
    const titles = vi.fn(async () => [{ id: 'broken' }, { ...TITLES[2], id: 'film' }, TITLES[2]]);
    const tv = await (await openCinema({ dynamicProducts: { vod: { titles } } })).launch();
    expect(titles).toHaveBeenCalledWith('US');
    expect(titlesOf(tv)).toEqual(['reef_rent 3.90 USD']);
    expect(tv.getState().problems.map(({ message }) => message)).toEqual([
      expect.stringContaining('broken'),
      expect.stringContaining('film'),
    ]);
    expect((await tv.buy('reef_rent')).status).toBe('delivered');
  });

  test.each([
    [[{ ...TITLES[0], prices: { US: { price: '3,90', currency: 'USD' } } }], /titles.*prices\.US\.price/],
    [[TITLES[0], TITLES[0]], /"dune_rent" is repeated/],
    [[{ ...TITLES[0], id: 'x'.repeat(101) }], /100 characters/],
  ])('names a mistake in the list at start', async (titles, message) => {
    await expect(openCinema({ dynamicProducts: { vod: { titles } } })).rejects.toThrow(message);
  });
});

describe.each(DATABASE_KINDS)('on %s', (kind) => {
  test.each([5, 1, 2])(
    'a rental of ItemType %i runs, expires, and can be bought for good',
    async (dynamicItemType) => {
      const cinema = await openCinema({ databaseUrl: await freshDatabaseUrl(kind) });
      cinema.sandbox.setAssumptions({ dynamicItemType });
      const buyItem = vi.spyOn(cinema.sandbox.webapis.billing, 'buyItem');
      const tv = await cinema.launch();
      expect((await tv.buy('dune_rent')).status).toBe('delivered');
      expect(JSON.parse(buyItem.mock.calls[0][2])).toMatchObject({
        OrderItemID: 'vod',
        OrderTitle: 'Dune Sea',
        OrderTotal: '3.90',
        DynmcProductID: 'dune_rent',
        DynmcProductInfo: 'rental',
        DynmcShareCategory: 'film',
        DynmcTaxCategory: 'video',
      });
      expect(cinema.calls('cp/verify')).toMatchObject([{ ok: true }]);
      expect(tv.getState()).toMatchObject({
        balances: { gold: 0 },
        history: [{ title: 'Dune Sea', status: 'delivered' }],
      });
      expect(tv.getState().entitlements.dune.endsAt).toBe(cinema.sandbox.invoices()[0].appliedAt + 2 * DAY);
      expect([offer(tv, 'dune_rent').owned, offer(tv, 'dune_buy').owned]).toEqual([true, false]);

      cinema.sandbox.advanceClock(2 * DAY);
      expect([tv.has('dune'), await cinema.access()]).toEqual([false, []]);
      expect((await tv.buy('dune_buy')).status).toBe('delivered');
      cinema.sandbox.advanceClock(400 * DAY);
      expect(await cinema.access()).toEqual(['dune_buy']);
    },
  );
});

describe('matching invoices to orders', () => {
  test('works when the TV never reported back, once, and a refund takes the title', async () => {
    const cinema = await openCinema();
    await cinema.order('reef_rent');
    const invoiceId = cinema.charge('3.9');
    expect(await cinema.access()).toEqual(['reef_rent']);
    cinema.charge('3.9');
    await cinema.access();
    expect(cinema.sandbox.invoices().map(({ applied }) => applied)).toEqual([true, false]);
    cinema.sandbox.refund(invoiceId);
    expect(await cinema.access()).toEqual([]);
  });

  test('never gives a dear title for a cheap invoice, whatever the TV reports', async () => {
    const cinema = await openCinema();
    const reportedInvoiceId = cinema.charge('3.90');
    await cinema.order('dune_buy', { outcome: 'paid', reportedInvoiceId });
    expect(await cinema.access()).toEqual([]);
    await cinema.order('reef_rent', { outcome: 'cancelled' });
    expect(await cinema.access()).toEqual(['reef_rent']);
  });

  test('follows the paid order, past a cancelled one at the same price', async () => {
    const cinema = await openCinema();
    const tv = await cinema.launch();
    cinema.sandbox.nextPayment('cancel');
    await tv.buy('dune_rent');
    cinema.sandbox.nextPayment('no-invoice-id');
    expect((await tv.buy('reef_rent')).status).toBe('delivered');
    expect(await cinema.access()).toEqual(['reef_rent']);
  });

  test('holds an ambiguous invoice unapplied, shows it as pending, and invites no second payment', async () => {
    const cinema = await openCinema();
    await cinema.order('dune_rent', { outcome: 'paid' });
    await cinema.order('reef_rent', { outcome: 'paid' });
    cinema.charge('3.90');
    const tv = await cinema.launch();
    expect([await cinema.access(), cinema.calls('invoice/apply'), statuses(tv)]).toEqual([
      [],
      [],
      ['pending'],
    ]);
    expect([offer(tv, 'dune_rent').pending, offer(tv, 'reef_rent').pending]).toEqual([true, true]);
  });

  test('lets a late report settle a held invoice, and then the other by elimination', async () => {
    const cinema = await openCinema();
    await cinema.order('dune_rent');
    const orderId = await cinema.order('reef_rent');
    cinema.charge('3.90');
    const reportedInvoiceId = cinema.charge('3.90');
    expect(await cinema.access()).toEqual([]);
    await cinema.call('payment', { orderId, outcome: 'paid', reportedInvoiceId });
    expect(await cinema.access()).toEqual(['dune_rent', 'reef_rent']);
  });

  test('uses DynmcProductID where DPI echoes it', async () => {
    const cinema = await openCinema();
    cinema.sandbox.setAssumptions({ echoDynamicProductId: true });
    await cinema.order('dune_rent');
    await cinema.order('reef_rent');
    cinema.charge('3.90', 'dune_rent');
    expect(await cinema.access()).toEqual(['dune_rent']);
  });

  test('does not match an order placed long before the payment, or after it', async () => {
    const cinema = await openCinema();
    await cinema.order('dune_rent');
    cinema.sandbox.advanceClock(2 * HOUR);
    cinema.charge('3.90');
    cinema.sandbox.advanceClock(HOUR);
    await cinema.order('reef_rent');
    expect(await cinema.access()).toEqual([]);
  });

  test('keeps what was bought when the seller withdraws the product', async () => {
    const first = await openCinema();
    await first.order('dune_buy');
    first.charge('14.99');
    expect(await first.access()).toEqual(['dune_buy']);
    const later = await openCinema({
      databaseUrl: first.databaseUrl,
      dynamicProducts: {},
      fetch: first.sandbox.fetch,
    });
    expect(await later.access()).toEqual(['dune_buy']);
  });
});

test('a price that changed after the order is refused before the charge', async () => {
  let titles = DYNAMIC.vod.titles;
  const cinema = await openCinema({ dynamicProducts: { vod: { titles: () => titles } } });
  const tv = await cinema.launch();
  titles = [{ ...TITLES[2], prices: { US: { price: '5', currency: 'USD' } } }];
  expect((await tv.buy('reef_rent')).status).toBe('failed');
  expect(cinema.sandbox.invoices()).toEqual([]);
});

test('a lookup that is down leaves the rest on sale, and is asked again soon', async () => {
  const titles = vi.fn(() => TITLES).mockRejectedValueOnce(new Error('down'));
  const cinema = await openCinema({ dynamicProducts: { vod: { titles } } });
  const tv = await cinema.launch();
  expect(tv.getState()).toMatchObject({
    status: 'ready',
    products: { length: 5 },
    problems: [{ code: 'bad-response' }],
  });
  cinema.sandbox.advanceClock(3000);
  expect((await tv.sync()).products).toHaveLength(8);
});

test('an invoice that a coupon made cheaper is held, and takes its title off sale', async () => {
  const cinema = await openCinema();
  await cinema.order('dune_buy');
  cinema.charge('12');
  const tv = await cinema.launch();
  expect([tv.has('dune'), (await tv.buy('dune_buy')).status, statuses(tv)]).toEqual([
    false,
    'pending',
    ['pending'],
  ]);
});

test('a second TV does not sell what the first has paid for and DPI does not list yet', async () => {
  const cinema = await openCinema();
  const tv = await cinema.launch();
  await cinema.order('dune_buy', { outcome: 'paid' });
  expect((await tv.buy('dune_buy')).status).toBe('pending');
  expect(cinema.calls('buyItem')).toEqual([]);
});

test("a title's owners follow a change to what it unlocks, before any sync", async () => {
  const first = await openCinema();
  await first.order('dune_buy');
  first.charge('14.99');
  await first.access();
  const dynamicProducts = { vod: { titles: [{ ...TITLES[1], entitlement: ['dune_4k', 'extras'] }] } };
  const later = await openCinema({ databaseUrl: first.databaseUrl, dynamicProducts });
  expect(Object.keys((await later.server.getEntitlements(VIEWER)).entitlements).sort()).toEqual([
    'dune_4k',
    'extras',
  ]);
});

test.each([
  ['was cancelled', { outcome: 'cancelled' }],
  ['names another invoice', { outcome: 'paid', reportedInvoiceId: 'not-listed-yet' }],
])(
  "an order that %s does not take another TV's invoice, but is used where there is no other",
  async (_, report) => {
    const cinema = await openCinema();
    await cinema.order('dune_rent');
    await cinema.order('dune_rent', report);
    const matched = async () =>
      (await cinema.call('sync')).statement.orders.map(({ invoiceId }) => invoiceId);
    const first = cinema.charge('3.90');
    expect(await matched()).toEqual([first, undefined]);
    const second = cinema.charge('3.90');
    expect(await matched()).toEqual([first, second]);
  },
);
