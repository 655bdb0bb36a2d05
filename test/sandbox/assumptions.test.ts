import { expect, test } from 'vitest';
import { DAY, setup, sign } from './setup.js';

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
