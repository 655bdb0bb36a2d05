import { describe, expect, it, vi } from 'vitest';
import { openShop } from '../server/shop.js';
import { CATALOG, createRig, DAY, gold, offer, settle } from '../support/rig.js';
import { openTvs } from './modes.js';

describe.each(['http', 'server'])('a viewer who moves country, over %s', (mode) => {
  async function moved(invoiceCountries) {
    const tvs = await openTvs(mode);
    const { sandbox, launch } = tvs;
    sandbox.setAssumptions({ invoiceCountries });
    const film = sandbox.pay('film');
    sandbox.pay('month');
    await launch();
    sandbox.setCountry('DE');
    return { ...tvs, film, checkout: await launch() };
  }

  it('has renewals, refunds and deliveries from the old one, and can cancel there', async () => {
    const { sandbox, film, checkout, calls } = await moved('only-asked');
    sandbox.refund(film);
    sandbox.setCountry('US');
    sandbox.pay('coins');
    sandbox.setCountry('DE');
    sandbox.advanceClock(40 * DAY);
    const { entitlements } = await checkout.sync();
    expect([checkout.has('film'), entitlements.premium.inGrace, gold(checkout)]).toEqual([false, false, 100]);
    await checkout.cancelSubscription('month');
    const asked = ['invoice/apply', 'subscription/cancel'].map(
      (name) => calls(name).at(-1).request.CountryCode,
    );
    expect(asked).toEqual(['US', 'US']);
  });

  it('costs one read again, where DPI lists every country together', async () => {
    const { checkout, calls } = await moved('all');
    const before = calls('invoice/list').length;
    await checkout.sync();
    expect(
      calls('invoice/list')
        .slice(before)
        .map(({ request }) => request.CountryCode),
    ).toEqual(['DE']);
  });
});

it('sells on when DPI refuses the old country, and not when it only fails to answer', async () => {
  const rig = createRig();
  rig.sandbox.setAssumptions({ invoiceCountries: 'only-asked' });
  rig.sandbox.pay('film');
  await rig.launch();
  rig.sandbox.setCountry('DE');
  let fault = 'network-error';
  const checkout = await rig.launch({
    fetch(url, init) {
      if (init.body.includes('"US"')) rig.sandbox.injectFault({ call: 'invoice/list', fault, times: 1 });
      return rig.sandbox.fetch(url, init);
    },
  });
  expect((await settle(checkout.buy('month'))).error.code).toBe('network');
  fault = 'refuse';
  expect((await settle(checkout.buy('month'))).status).toBe('delivered');
  expect([checkout.has('film'), checkout.getState().problems[0].code]).toEqual([true, 'dpi-refused']);
});

it.each([
  [0, 'http://shop.invalid/pay/'],
  [1, 'http://staging.invalid/pay/'],
])('calls the server of the zone that server type %i is in', async (serverType, address) => {
  const shop = await openShop({ zone: serverType ? 'DEV' : 'PRD', dpiUrl: undefined });
  shop.sandbox.setServerType(serverType);
  const fetch = vi.fn(shop.reach);
  const checkout = await shop.launch({ serverUrlDev: 'http://staging.invalid/pay', fetch });
  expect((await checkout.buy('film')).status).toBe('delivered');
  expect(fetch.mock.calls.filter(([url]) => !url.startsWith(address))).toEqual([]);
});

describe('after a price rise, with a server', () => {
  const raise = ({ sandbox }) => sandbox.setCatalog([{ ...CATALOG[1], price: '12.99' }]);

  it('confirm and the state have the price that the sheet asks', async () => {
    const shop = await openShop({ catalogSeconds: 0 });
    const checkout = await shop.launch();
    raise(shop);
    const shown = [];
    await checkout.buy('film', {
      confirm: ({ price }) => shown.push(price, offer(checkout, 'film').price) > 0,
    });
    expect([...shown, shop.sandbox.invoices()[0].price]).toEqual(['12.99', '12.99', '12.99']);
  });

  it('no sheet opens if it came after confirm', async () => {
    const shop = await openShop({ catalogSeconds: 0 });
    const checkout = await shop.launch();
    const { error } = await checkout.buy('film', { confirm: () => raise(shop) !== false });
    expect([error.code, offer(checkout, 'film').price, shop.sandbox.invoices()]).toEqual([
      'price-changed',
      '12.99',
      [],
    ]);
    expect((await checkout.buy('film')).status).toBe('delivered');
  });
});
