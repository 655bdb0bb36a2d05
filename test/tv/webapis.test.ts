import { describe, expect, it, vi } from 'vitest';
import { CATALOG, createRig, gold, settle } from '../support/rig.js';

function orderOf(spy) {
  return JSON.parse(spy.mock.calls[0][2]);
}

describe('zones', () => {
  it.each([
    [0, 'https://checkoutapi.samsungcheckout.com/openapi/cont/list', 'PRD'],
    [1, 'https://sbox-checkoutapi.samsungcheckout.com/openapi/cont/list', 'DEV'],
    [2, 'https://sbox-checkoutapi.samsungcheckout.com/openapi/cont/list', 'DEV'],
  ])('server type %i picks the address, the zone and the key', async (serverType, url, zone) => {
    const rig = createRig({ securityKey: 'live', securityKeyDev: 'staging' });
    rig.sandbox.setServerType(serverType);
    const fetch = vi.fn(rig.sandbox.fetch);
    const buyItem = vi.spyOn(rig.sandbox.webapis.billing, 'buyItem');
    const checkout = await rig.launch({ fetch, securityKeyDev: 'staging' });
    expect((await settle(checkout.buy('coins'))).status).toBe('delivered');
    expect(fetch.mock.calls.map(([address]) => address)).toContain(url);
    expect(buyItem.mock.calls[0].slice(0, 2)).toEqual([rig.sandbox.appId, zone]);
  });
});

describe('buyItem', () => {
  it('gets the documented fields', async () => {
    const rig = createRig({ catalog: [{ ...CATALOG[0], prices: { DE: '1234.5' } }] });
    rig.sandbox.setCountry('DE');
    const buyItem = vi.spyOn(rig.sandbox.webapis.billing, 'buyItem');
    const image = 'https://art.example/coins.PNG?v=2';
    await settle((await rig.launch({ products: { coins: { image } } })).buy('coins'));
    expect(orderOf(buyItem)).toEqual({
      OrderItemID: 'coins',
      OrderTitle: '100 coins',
      OrderTotal: '1234.5',
      OrderCurrencyID: 'EUR',
      OrderID: expect.stringMatching(/^[\w-]{12,50}$/),
      OrderCustomID: rig.sandbox.status().account,
      OrderItemPath: image,
    });
  });

  it('cuts a long title between characters, and leaves out an image that the sheet cannot show', async () => {
    const rig = createRig({ catalog: [{ ...CATALOG[0], title: `${'x'.repeat(99)}🎬 and more` }] });
    const buyItem = vi.spyOn(rig.sandbox.webapis.billing, 'buyItem');
    await settle((await rig.launch({ products: { coins: { image: 'art/coins.png' } } })).buy('coins'));
    expect(orderOf(buyItem).OrderTitle).toBe('x'.repeat(99));
    expect(orderOf(buyItem)).not.toHaveProperty('OrderItemPath');
  });

  it('is not called with a customer ID that would have to be cut', async () => {
    const rig = createRig();
    const buyItem = vi.spyOn(rig.sandbox.webapis.billing, 'buyItem');
    const result = await settle((await rig.launch({ customerId: 'c'.repeat(101) })).buy('coins'));
    expect(result.status).toBe('failed');
    expect(buyItem).not.toHaveBeenCalled();
  });
});

describe('the viewer', () => {
  it("uses the seller's customer ID and sign-in, and never SSO", async () => {
    const rig = createRig();
    vi.stubGlobal('webapis', { ...rig.sandbox.webapis, sso: undefined });
    let user = null;
    const signIn = () => {
      user = 'user-7';
    };
    const checkout = await rig.launch({ customerId: () => user, signIn });
    expect(checkout.getState().status).toBe('signed-out');
    await settle(checkout.signIn());
    await settle(checkout.buy('coins'));
    expect(rig.sandbox.invoices('user-7')).toHaveLength(1);
  });

  it.each([
    ['billing', 'billing-missing'],
    ['sso', 'sso-missing'],
    ['productinfo', 'webapis-missing'],
  ])('says so when webapis.%s is missing', async (api, code) => {
    const rig = createRig();
    vi.stubGlobal('webapis', { ...rig.sandbox.webapis, [api]: undefined });
    const checkout = await rig.launch();
    expect(checkout.getState()).toMatchObject({ status: 'error', error: { code } });
    expect(checkout.has('film')).toBeUndefined();
    expect((await checkout.buy('film')).error.code).toBe(code);
  });
});

describe('the webapis transport', () => {
  it('makes all five calls without HTTP', async () => {
    const fetch = vi.fn();
    const rig = createRig();
    const checkout = await rig.launch({ transport: 'webapis', fetch });
    await settle(checkout.buy('coins'));
    await settle(checkout.buy('month'));
    await settle(checkout.cancelSubscription('month'));
    expect(gold(checkout)).toBe(100);
    expect(rig.sandbox.invoices()).toMatchObject([
      { applied: true },
      { subscription: { status: 'cancelled-by-buyer' } },
    ]);
    expect(fetch).not.toHaveBeenCalled();
  });

  it("passes on a refusal from the success callback, with Samsung's code", async () => {
    const checkout = await createRig().launch({ transport: 'webapis', appId: '999' });
    expect(checkout.getState().error).toMatchObject({
      code: 'dpi-refused',
      samsungCode: '400111',
      retryable: false,
    });
  });

  it('times out a call that never answers', async () => {
    const rig = createRig();
    vi.spyOn(rig.sandbox.webapis.billing, 'getUserPurchaseList').mockImplementation(() => {});
    expect((await rig.launch({ transport: 'webapis' })).getState().error.code).toBe('timeout');
  });
});
