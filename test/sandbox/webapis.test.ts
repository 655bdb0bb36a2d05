import { expect, test } from 'vitest';
import { buyItem, COINS, DAY, setup, sign } from './setup.js';

function buy(sandbox, change = {}, zone = 'PRD') {
  return new Promise((resolve, reject) => buyItem(sandbox, change, zone, resolve, reject));
}

test.each([
  ['pay', 'SUCCESS', 1],
  ['cancel', 'CANCEL', 0],
  ['fail', 'FAILED', 0],
  ['lose-result', 'FAILED', 1],
] as const)('the script %s gives %s and %i invoices, once', async (outcome, payResult, charged) => {
  const { sandbox } = setup();
  sandbox.nextPayment(outcome);
  const result = await buy(sandbox);
  const InvoiceID = outcome === 'pay' ? sandbox.invoices()[0].invoiceId : undefined;
  expect(result.payResult).toBe(payResult);
  expect(JSON.parse(result.payDetail)).toEqual({ ...COINS, InvoiceID });
  expect(sandbox.invoices()).toHaveLength(charged);
  expect((await buy(sandbox)).payResult).toBe('SUCCESS');
});

test.each([
  [{ OrderTotal: '0,99' }, /digits and a full stop/],
  [{ OrderTotal: 0.99 }, /must be a string/],
  [{ OrderTotal: '0.98' }, /costs 0.99 USD/],
  [{ OrderCurrencyID: 'EUR' }, /costs 0.99 USD/],
  [{ OrderTitle: 'x'.repeat(101) }, /OrderTitle is longer than 100/],
  [{ OrderID: 'x'.repeat(51) }, /OrderID is longer than 50/],
  [{ OrderCustomID: '' }, /OrderCustomID is missing/],
  [{ OrderItemID: 'nothing' }, /no product/],
  [{ OrderItemPath: 'https://art.invalid/a.svg' }, /JPEG or PNG/],
  [{ StltAppId: '1' }, /StltAppId/],
])('buyItem refuses %j', async (change, message) => {
  const { sandbox } = setup();
  await expect(buy(sandbox, change)).rejects.toThrow(message);
  expect(sandbox.invoices()).toEqual([]);
});

test('buyItem refuses a second open payment, a withdrawn zone, and no network', async () => {
  const { sandbox } = setup();
  const first = buy(sandbox);
  await expect(buy(sandbox)).rejects.toMatchObject({ name: 'UnknownError' });
  await first;
  await expect(buy(sandbox, {}, 'DUMMY')).rejects.toThrow(/"DEV" or "PRD"/);
  sandbox.setOnline(false);
  await expect(buy(sandbox)).rejects.toMatchObject({ name: 'NetworkError' });
  expect(sandbox.invoices()).toHaveLength(1);
});

test('a pass is sold again only when it has run out', async () => {
  const { sandbox, act } = setup();
  const pass = { OrderItemID: 'pass_day', OrderTotal: '1.990' };
  await act('invoice/apply', sandbox.pay('pass_day'));
  await expect(buy(sandbox, pass)).rejects.toThrow(/already has pass_day/);
  sandbox.advanceClock(DAY);
  expect((await buy(sandbox, pass)).payResult).toBe('SUCCESS');
});

test("billing's five DPI calls take the TV's argument order", async () => {
  const { sandbox } = setup();
  const call = (name, ...args) =>
    new Promise((resolve, reject) =>
      sandbox.webapis.billing[name](
        ...args,
        'PRD',
        ({ apiResult }) => resolve(JSON.parse(apiResult)),
        reject,
      ),
    );
  const id = sandbox.pay('kids_month');
  expect((await call('getProductsList', '123', 'US', '100', '1', sign('123US'))).TotalCount).toBe(17);
  const check = sign('123viewer-1US21');
  expect((await call('getUserPurchaseList', '123', 'viewer-1', 'US', '1', check)).TotalCount).toBe(1);
  expect((await call('verifyInvoice', '123', 'viewer-1', id, 'US')).InvoiceID).toBe(id);
  expect((await call('applyInvoice', '123', 'viewer-1', id, 'US')).CPResult).toBe('SUCCESS');
  expect((await call('cancelSubscription', '123', id, 'viewer-1', 'US')).SubsStatus).toBe('02');
  expect((await call('verifyInvoice', '9', 'viewer-1', id, 'US')).CPStatus).toBe('400111');
  await expect(call('getProductsList', '123', 'US', 100, '1', '')).rejects.toThrow(
    /PageSize must be a string/,
  );
});

test('sign-in, product info and the network follow the controls', async () => {
  const { sandbox } = setup();
  const tv = {};
  sandbox.install(tv);
  const { sso, productinfo, network } = tv.webapis;
  sandbox.setAccount(null);
  expect(() => sso.getLoginUid()).toThrow(/nobody is signed in/);
  await new Promise((resolve) => sso.showAccountView('123', resolve));
  expect(sso.getLoginUid()).toBe('viewer-1');

  sandbox.setCountry('KR');
  sandbox.setServerType(2);
  expect(productinfo.getSystemConfig(productinfo.ProductInfoConfigKey.CONFIG_KEY_SERVICE_COUNTRY)).toBe('KR');
  expect(productinfo.getSmartTVServerType()).toBe(2);

  const states: number[] = [];
  const listener = network.addNetworkStateChangeListener((state) => states.push(state));
  for (const online of [false, false, true]) sandbox.setOnline(online);
  network.removeNetworkStateChangeListener(listener);
  sandbox.setOnline(false);
  expect(states).toEqual([5, 4]);
});
