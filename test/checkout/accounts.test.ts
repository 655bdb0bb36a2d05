import { describe, expect, it, vi } from 'vitest';
import { createSandbox } from '../../src/sandbox/index.js';
import { CATALOG, createRig, drain, gold, settle } from '../support/rig.js';

async function withPurchases() {
  const rig = createRig();
  rig.sandbox.pay('coins');
  rig.sandbox.pay('film');
  return { rig, checkout: await rig.launch() };
}
const holdings = (checkout) => [gold(checkout), checkout.has('film')];

describe('ledgers are never shared', () => {
  it('between accounts that change while the app is hidden', async () => {
    const { rig, checkout } = await withPurchases();
    rig.sandbox.setAccount('viewer-2');
    document.dispatchEvent(new Event('visibilitychange'));
    expect(holdings(checkout)).toEqual([0, undefined]);
    await drain();
    expect(holdings(checkout)).toEqual([0, false]);
    rig.sandbox.setAccount('viewer-1');
    await rig.resume();
    expect(holdings(checkout)).toEqual([100, true]);
  });

  it('when the account changes with no event, before a spend', async () => {
    const { rig, checkout } = await withPurchases();
    rig.sandbox.setAccount('viewer-2');
    await expect(settle(checkout.spend('gold', 1, 'a'))).rejects.toMatchObject({
      code: 'insufficient-balance',
    });
  });

  it('when the account changes during a sync', async () => {
    const rig = createRig();
    rig.sandbox.pay('coins');
    const checkout = rig.start({
      fetch(url, init) {
        if (url.endsWith('verify')) rig.sandbox.setAccount('viewer-2');
        return rig.sandbox.fetch(url, init);
      },
    });
    const amountsAfterChange = new Set();
    checkout.subscribe(
      (state) => rig.sandbox.status().account === 'viewer-2' && amountsAfterChange.add(state.balances.gold),
    );
    await settle(checkout.sync());
    expect([...amountsAfterChange]).toEqual([0]);
    rig.sandbox.setAccount('viewer-1');
    expect(gold(await rig.launch())).toBe(100);
  });

  it('when the account changes while the sheet is open', async () => {
    const rig = createRig();
    const checkout = await rig.launch();
    const { billing } = rig.sandbox.webapis;
    const buyItem = billing.buyItem;
    vi.spyOn(billing, 'buyItem').mockImplementation((app, zone, details, done) =>
      buyItem(app, zone, details, (answer) => {
        rig.sandbox.setAccount('viewer-2');
        done(answer);
      }),
    );
    await settle(checkout.buy('coins'));
    expect(gold(checkout)).toBe(0);
    rig.sandbox.setAccount('viewer-1');
    expect(gold(await rig.launch())).toBe(100);
  });

  it('between zones', async () => {
    const { rig } = await withPurchases();
    rig.sandbox.setServerType(1);
    expect(holdings(await rig.launch())).toEqual([0, false]);
  });

  it('between apps', async () => {
    const { rig } = await withPurchases();
    const other = createSandbox({ appId: '777', catalog: CATALOG });
    expect(holdings(await rig.launch({ appId: '777', fetch: other.fetch }))).toEqual([0, false]);
  });
});

it('keeps a ledger when the viewer moves to another country', async () => {
  const { rig, checkout } = await withPurchases();
  rig.sandbox.setCountry('KR');
  await rig.resume();
  expect([...holdings(checkout), checkout.getState().products[0].currency]).toEqual([100, true, 'KRW']);
});
