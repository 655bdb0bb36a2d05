import { sql } from 'kysely';
import { describe, expect, onTestFinished, test } from 'vitest';
import { launch, newStorage, releasedLibrary } from '../released/tv.js';
import { DATABASE_KINDS, openStore } from '../support/databases.js';
import { DAY, HOUR } from '../support/rig.js';
import { openQuietShop } from './quiet-shop.js';

let requests = 0;
const move = (shop, invoiceId, toCustomerId, more = {}) =>
  shop.server.transfer({ invoiceId, toCustomerId, requestId: `move-${++requests}`, ...more });
const owners = async (shop, name = 'premium') => {
  const has = await Promise.all(
    ['ann', 'bob', 'cy'].map(async (id) => ((await shop.names(id)).includes(name) ? id : [])),
  );
  return has.flat();
};
async function news(shop) {
  await shop.pass(0);
  const inOrder = shop.events
    .splice(0)
    .sort((a, b) => a.data.customerId.localeCompare(b.data.customerId) || a.data.sequence - b.data.sequence);
  return inOrder.map(({ type, data }) => `${data.customerId} ${type}${data.transferred ? ' (moved)' : ''}`);
}

describe.each(DATABASE_KINDS)('on %s', (kind) => {
  async function openWith(itemId) {
    const shop = await openQuietShop({ kind });
    shop.sandbox.setAssumptions({ invoiceCountries: 'only-asked' });
    const invoiceId = await shop.buy(itemId, 'ann');
    await shop.news();
    return { shop, invoiceId };
  }

  test('a plan renews for its new owner, who can cancel it, and does not come back to its payer', async () => {
    const { shop, invoiceId } = await openWith('month');
    const effect = { fromCustomerId: 'ann', loses: ['premium'], gains: ['premium'], overlaps: [] };
    expect(await move(shop, invoiceId, 'bob', { dryRun: true })).toEqual({ moved: false, ...effect });
    expect([await owners(shop), await news(shop)]).toEqual([['ann'], []]);
    expect(await move(shop, invoiceId, 'bob')).toEqual({ moved: true, ...effect });
    expect(await news(shop)).toEqual([
      'ann purchase.transferred',
      'ann entitlement.ended',
      'bob purchase.delivered (moved)',
    ]);

    await shop.call('sync', { customerId: 'ann' });
    const synced = await shop.call('sync', { customerId: 'bob', country: 'DE' });
    expect(JSON.stringify(synced)).not.toContain('"ann"');
    await shop.pass(36 * DAY, 4 * DAY);
    expect([await owners(shop), await news(shop)]).toEqual([['bob'], ['bob subscription.renewed']]);
    expect(await shop.server.customer({ invoiceId })).toMatchObject({
      customerId: 'bob',
      transfers: [{ invoiceId, direction: 'in', otherCustomerId: 'ann' }],
    });

    const asAnn = async (call, fields) =>
      (await shop.call(call, { customerId: 'ann', ...fields })).error?.code;
    expect(await asAnn('order', { orderId: 'again', productId: 'month' })).toBe('already-owned');
    expect(await asAnn('cancel', { invoiceId })).toBe('unknown-subscription');
    const options = { appId: shop.sandbox.appId, serverUrl: 'http://shop.invalid/pay', fetch: shop.reach };
    const oldTv = (customerId) =>
      launch(releasedLibrary('0.2.0'), shop.sandbox, newStorage(), { ...options, customerId });
    expect((await oldTv('ann')).has('premium')).toBe(false);
    await (await oldTv('bob')).cancelSubscription('month');
    expect(shop.sandbox.invoices('ann')[0].subscription.status).toBe('cancelled-by-buyer');
    await shop.pass(30 * DAY, 10 * DAY);
    expect(await news(shop)).toEqual(['bob subscription.cancelled', 'bob entitlement.ended']);

    expect(await asAnn('order', { orderId: 'again', productId: 'month' })).toBeUndefined();
    await shop.buy('month', 'ann');
    expect(await owners(shop)).toEqual(['ann']);
    expect((await news(shop)).join()).toBe('ann purchase.delivered');
  });

  test('it can be repeated, passed on and reversed, and a refund reaches whoever has it', async () => {
    const { shop, invoiceId } = await openWith('film');
    const first = { requestId: 'first' };
    const twice = await Promise.all([
      move(shop, invoiceId, 'bob', first),
      move(shop, invoiceId, 'bob', first),
    ]);
    expect(twice.map(({ moved }) => moved).sort()).toEqual([false, true]);
    await expect(move(shop, invoiceId, 'cy', first)).rejects.toMatchObject({ code: 'request-id-reused' });
    for (const to of ['cy', 'ann', 'cy']) {
      await move(shop, invoiceId, to);
      await move(shop, invoiceId, 'bob', first);
      for (const customerId of ['ann', 'bob', 'cy']) await shop.call('sync', { customerId });
      expect(await owners(shop, 'film')).toEqual([to]);
    }
    expect((await news(shop)).join()).not.toContain('refunded');
    shop.sandbox.refund(invoiceId);
    await shop.pass(DAY);
    expect([await owners(shop, 'film'), await news(shop)]).toEqual([
      [],
      ['cy purchase.refunded', 'cy entitlement.ended'],
    ]);
  });

  test('a failure halfway leaves it where it was, and the same request then moves it', async () => {
    const { shop, invoiceId } = await openWith('month');
    await shop.call('sync', { customerId: 'bob' });
    const { database, close } = await openStore(shop.databaseUrl);
    onTestFinished(close);
    const run = (query) => database.query((db) => query.execute(db));
    await run(sql`create unique index no_second_entry on checkout_records (id)`);
    await expect(move(shop, invoiceId, 'bob', { requestId: 'once' })).rejects.toThrow();
    expect([await owners(shop), await news(shop)]).toEqual([['ann'], []]);
    await run(sql`drop index no_second_entry`);
    await move(shop, invoiceId, 'bob', { requestId: 'once' });
    expect(await owners(shop)).toEqual(['bob']);
  });

  test("erasing the payer says what is kept, and the owner's renewals go on", async () => {
    const { shop, invoiceId } = await openWith('month');
    await move(shop, invoiceId, 'bob');
    expect(await shop.server.erase({ customerId: 'ann', cancelPlans: true })).toMatchObject({
      erased: true,
      keptFor: [invoiceId],
      plans: [{ invoiceId, cancelled: false }],
    });
    await news(shop);
    await shop.pass(36 * DAY, 4 * DAY);
    expect(await news(shop)).toEqual(['bob subscription.renewed']);
    await expect(shop.server.customer({ customerId: 'ann' })).resolves.toMatchObject({ purchases: [] });
    await shop.call('sync', { customerId: 'ann' });
    expect([await owners(shop), await news(shop)]).toEqual([['bob'], []]);
    await move(shop, invoiceId, 'ann');
    expect(await owners(shop)).toEqual(['ann']);
  });

  test('a payer whom DPI refuses to list does not stop the new owner from buying', async () => {
    const { shop, invoiceId } = await openWith('month');
    await move(shop, invoiceId, 'bob');
    shop.dpi = (url, init) => {
      if (String(init.body).includes('"ann"'))
        shop.sandbox.injectFault({ call: 'invoice/list', fault: 'refuse' });
      return shop.sandbox.fetch(url, init);
    };
    shop.sandbox.pay('coins', 'bob');
    const { error, problems } = await shop.call('sync', { customerId: 'bob' });
    expect([error, problems]).toMatchObject([undefined, [{ code: 'dpi-refused' }]]);
    expect([await shop.gold('bob'), await owners(shop)]).toEqual([100, ['bob']]);
  });

  test('a purchase is moved only once DPI knows of its delivery, which only its payer can tell', async () => {
    const shop = await openQuietShop({ kind });
    shop.sandbox.injectFault({ call: 'invoice/apply', fault: 'refuse', times: 3 });
    const invoiceId = await shop.buy('film', 'ann');
    await expect(move(shop, invoiceId, 'bob')).rejects.toThrow('Refresh');
    await shop.server.refresh({ customerId: 'ann' });
    await move(shop, invoiceId, 'bob');
    expect((await shop.call('sync', { customerId: 'bob' })).problems).toEqual([]);
  });

  test('a plan that goes back to its payer stays cancelled, though the list lags', async () => {
    const { shop, invoiceId } = await openWith('month');
    await move(shop, invoiceId, 'bob');
    let list: string;
    shop.dpi = async (url, init) => {
      if (!url.endsWith('invoice/list') || !String(init.body).includes('"ann"'))
        return shop.sandbox.fetch(url, init);
      list ??= await (await shop.sandbox.fetch(url, init)).text();
      return new Response(list);
    };
    await shop.call('sync', { customerId: 'ann' });
    await shop.server.erase({ customerId: 'bob', cancelPlans: true });
    await shop.call('sync', { customerId: 'ann' });
    expect((await news(shop)).join()).not.toContain('renewed');
  });

  test('erasing the owner gives it back to whoever pays', async () => {
    const { shop, invoiceId } = await openWith('month');
    await move(shop, invoiceId, 'bob');
    await news(shop);
    await shop.server.erase({ customerId: 'bob' });
    await shop.pass(HOUR);
    expect([await owners(shop), await news(shop)]).toEqual([['ann'], ['ann purchase.delivered (moved)']]);
    expect(JSON.stringify(await shop.server.customer({ customerId: 'ann' }))).not.toContain('bob');
  });
});

test('a dry run tells of double billing, and what cannot be moved is refused with the reason', async () => {
  const shop = await openQuietShop();
  const [plan, coins] = [await shop.buy('month', 'ann'), await shop.buy('coins', 'ann')];
  await shop.buy('year', 'bob');
  expect(await move(shop, plan, 'bob', { dryRun: true })).toMatchObject({ gains: [], overlaps: ['Yearly'] });
  await shop.server.grant({ customerId: 'ann', entitlement: 'film', requestId: 'g' });
  await expect(move(shop, coins, 'bob')).rejects.toThrow('Only a running plan');
  await expect(move(shop, 'gift:g', 'bob')).rejects.toThrow('Revoke it');
  await expect(move(shop, 'none', 'bob')).rejects.toThrow('No customer');
  await expect(move(shop, plan, 'bob', { customerId: 'cy' })).rejects.toThrow('does not have');
});

test('a trial stays used by everybody who has had the plan', async () => {
  const cycle = { unit: 'month', every: 1, trialDays: 7 };
  const catalog = [{ id: 'month', title: 'Monthly', type: 'subscription', price: '7.99', cycle }];
  const shop = await openQuietShop({}, { catalog });
  const invoiceId = await shop.buy('month', 'ann');
  for (const to of ['bob', 'cy']) await move(shop, invoiceId, to);
  await shop.server.cancel({ customerId: 'cy', invoiceId });
  await shop.pass(40 * DAY, 10 * DAY);
  const offered = [];
  for (const customerId of ['ann', 'bob', 'cy', 'dee']) {
    const { products } = (await shop.launch({ customerId })).getState();
    if (products.find(({ id }) => id === 'month').trialEligible) offered.push(customerId);
  }
  expect(offered).toEqual(['dee']);
});
