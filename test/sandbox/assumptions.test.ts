import { expect, test } from 'vitest';
import { buyItem, DAY, setup, sign } from './setup.js';

test.each([
  ['succeeds', '100000', '20260207120000'],
  ['refused', '990007', '20260207120000'],
  ['restarts-period', '100000', '20260208120000'],
])('a second apply that %s', async (secondApply, status, end) => {
  const { sandbox, act, row } = setup();
  sandbox.setAssumptions({ secondApply });
  const id = sandbox.pay('pass_week');
  await act('invoice/apply', id);
  sandbox.advanceClock(DAY);
  expect((await act('invoice/apply', id)).CPStatus).toBe(status);
  expect((await row()).LimitEndTime).toBe(end);
});

test.each([
  ['success', 'SUCCESS'],
  ['other-words', 'Sandbox: not yet applied'],
  ['missing', undefined],
])("verify's result: %s", async (verifyResult, words) => {
  const { sandbox, act } = setup();
  sandbox.setAssumptions({ verifyResult });
  const { CPStatus, CPResult } = await act('invoice/verify', sandbox.pay('coins_100'));
  expect([CPStatus, CPResult]).toEqual(['100000', words]);
});

test('an empty list may be unsigned, and page 2 signed with page 1', async () => {
  const { sandbox, history } = setup();
  sandbox.setAssumptions({ emptyListSigned: false, laterPageCheckValue: 'pages-so-far' });
  expect(await history()).not.toHaveProperty('CheckValue');
  for (let i = 0; i < 101; i++) sandbox.pay('coins_100');
  expect((await history({ PageNumber: 2 })).CheckValue).toBe(sign(`100000EOF101${'coins_100'.repeat(101)}`));
});

test('invoices come in any order, each once', async () => {
  const { sandbox, history } = setup();
  const ids = Array.from({ length: 120 }, () => sandbox.pay('coins_100'));
  async function listed(invoiceOrder) {
    sandbox.setAssumptions({ invoiceOrder });
    const pages = [await history(), await history({ PageNumber: 2 })];
    return pages.flatMap((page) => page.InvoiceDetails.map((row) => row.InvoiceID));
  }
  expect(await listed('newest-first')).toEqual(ids.toReversed());
  const shuffled = await listed('shuffled');
  expect(shuffled).not.toEqual(ids);
  expect(shuffled.sort()).toEqual(ids);
  expect(await listed('oldest-first')).toEqual(ids);
});

test('a mistake changes no assumption', () => {
  const { sandbox } = setup();
  expect(() => sandbox.setAssumptions({ secondApply: 'refused', invoiceOrder: 'random' })).toThrow(
    /invoiceOrder takes/,
  );
  expect(() => sandbox.setAssumptions({ order: 'shuffled' })).toThrow(/not order/);
  expect(sandbox.assumptions().secondApply).toBe('succeeds');
});

test.each([
  ['when-shown', ['called back', 'closed']],
  ['when-closed', ['closed', 'called back']],
])('sign-in calls back %s', async (signInCallsBack, order) => {
  const heard = [];
  async function signIn() {
    await new Promise((resolve) => setTimeout(resolve));
    heard.push('closed');
    return 'viewer-2';
  }
  const { sandbox } = setup({ screens: { signIn } });
  sandbox.setAssumptions({ signInCallsBack });
  sandbox.webapis.sso.showAccountView('123', () => heard.push('called back'));
  await expect.poll(() => heard).toEqual(order);
});

test('isConnectedToGateway may throw without a network', () => {
  const { sandbox } = setup();
  sandbox.setAssumptions({ gatewayOffline: 'throws' });
  expect(sandbox.webapis.network.isConnectedToGateway()).toBe(true);
  sandbox.setOnline(false);
  expect(sandbox.webapis.network.isConnectedToGateway).toThrow(
    expect.objectContaining({ name: 'InvalidStateError' }),
  );
});

test.each([
  ['all', ['film_tides', 'film_orbit']],
  ['only-asked', ['film_tides']],
])('a list for the US has the invoices of %s countries', async (invoiceCountries, items) => {
  const { sandbox, history } = setup();
  sandbox.setAssumptions({ invoiceCountries });
  sandbox.pay('film_tides');
  sandbox.setCountry('DE');
  sandbox.pay('film_orbit');
  expect((await history()).InvoiceDetails.map((row) => row.ItemID)).toEqual(items);
});

const buy = (sandbox, OrderItemID, OrderTotal) =>
  new Promise((resolve) => {
    const heard = (answer) => resolve(answer.payResult ?? answer.message);
    buyItem(sandbox, { OrderItemID, OrderTotal }, 'PRD', heard, heard);
  });

test.each([
  ['sold', 'SUCCESS', 3],
  ['refused', 'Sandbox: this customer already has premium_month.', 2],
])('a second plan of one group is %s, and one of another group is sold', async (choice, answer, charges) => {
  const { sandbox } = setup();
  sandbox.setAssumptions({ secondPlanInGroup: choice });
  sandbox.pay('premium_month');
  expect(await buy(sandbox, 'premium_year', '99.99')).toBe(answer);
  expect(await buy(sandbox, 'sports_month', '14.99')).toBe('SUCCESS');
  expect(sandbox.invoices()).toHaveLength(charges);
});

test.each([
  [true, '20260131120000'],
  [false, '20260228120000'],
])('a refund ends the paid time: %s', async (refundEndsPlan, SubsEndTime) => {
  const { sandbox, row } = setup();
  sandbox.setAssumptions({ refundEndsPlan });
  sandbox.refund(sandbox.pay('sports_month'));
  expect(await row()).toMatchObject({ CancelStatus: true, SubscriptionInfo: { SubsEndTime } });
});

test.each([
  ['once-per-product', 0],
  ['once-per-group', 1],
])('a free trial is given %s', (freeTrial, payments) => {
  const { sandbox } = setup();
  sandbox.setAssumptions({ freeTrial });
  sandbox.pay('premium_year');
  sandbox.pay('premium_month');
  expect(sandbox.invoices()[1].subscription.payments).toBe(payments);
});

test('a refund can be undone', async () => {
  const { sandbox, row } = setup();
  const id = sandbox.pay('film_tides');
  expect(() => sandbox.undoRefund(id)).toThrow(/was not refunded/);
  sandbox.refund(id);
  sandbox.undoRefund(id);
  expect((await row()).CancelStatus).toBe(false);
});
