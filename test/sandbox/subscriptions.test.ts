import { expect, test } from 'vitest';
import { DAY, setup } from './setup.js';

test('renews as time passes, keeping to the day of the month', async () => {
  const { sandbox, row } = setup();
  sandbox.pay('kids_month');
  expect(await row()).toMatchObject({
    AppliedStatus: true,
    SubscriptionInfo: { SubsEndTime: '20260228120000' },
  });
  sandbox.advanceClock(100 * DAY);
  expect((await row()).SubscriptionInfo).toMatchObject({
    SubsStatus: '00',
    LastPaymentTime: '20260430120000',
    SubsEndTime: '20260531120000',
    NextPaymentTime: '20260531120000',
  });
});

test('a trial is free, and is given once', async () => {
  const { sandbox, row } = setup();
  sandbox.pay('premium_month');
  expect((await row()).SubscriptionInfo).toMatchObject({
    SubsEndTime: '20260207120000',
    LastPaymentAmount: '0.00',
  });
  sandbox.advanceClock(7 * DAY);
  sandbox.pay('premium_month');
  for (const index of [0, 1]) {
    const paid = { SubsEndTime: '20260307120000', LastPaymentAmount: '9.99' };
    expect((await row(index)).SubscriptionInfo).toMatchObject(paid);
  }
});

test('expires after its last payment', async () => {
  const cycle = { unit: 'week', every: 2, payments: 2 } as const;
  const { sandbox, row } = setup({
    catalog: [{ id: 's', title: 'S', type: 'subscription', price: '1', cycle }],
  });
  sandbox.pay('s');
  sandbox.advanceClock(365 * DAY);
  expect((await row()).SubscriptionInfo).toMatchObject({ SubsStatus: '01', SubsEndTime: '20260228120000' });
});

test('cancelling keeps the paid time and stops renewals', async () => {
  const { sandbox, act, row } = setup();
  const id = sandbox.pay('kids_month');
  expect(await act('subscription/cancel', id)).toMatchObject({ InvoiceID: id, SubsStatus: '02' });
  sandbox.advanceClock(60 * DAY);
  expect(await row()).toMatchObject({
    CancelStatus: true,
    SubscriptionInfo: { SubsStatus: '02', SubsEndTime: '20260228120000', NextPaymentTime: '' },
  });
  expect((await act('subscription/cancel', id)).CPStatus).toBe('990006');
  expect((await act('subscription/cancel', sandbox.pay('coins_100'))).CPStatus).toBe('990006');
});

test('renews, fails, revives and is refunded by the controls', async () => {
  const { sandbox, row } = setup();
  const id = sandbox.pay('kids_month');
  const standing = async () => {
    const { SubsStatus, SubsEndTime } = (await row()).SubscriptionInfo;
    return `${SubsStatus} ${SubsEndTime.slice(0, 8)}`;
  };
  sandbox.renew(id);
  expect(await standing()).toBe('00 20260331');
  sandbox.failRenewal(id);
  sandbox.advanceClock(100 * DAY);
  expect(await standing()).toBe('03 20260331');
  sandbox.renew(id);
  expect(await standing()).toBe('00 20260611');
  sandbox.setSubscriptionStatus(id, 'cancelled-by-seller');
  expect(await standing()).toBe('04 20260611');
  sandbox.refund(id);
  expect(await standing()).toBe('05 20260511');
  expect(() => sandbox.renew(id)).toThrow(/refunded/);
});

test.each([
  [true, '20260302120000'],
  [false, '20260228120000'],
])('charges a renewal late while it stays active (announced: %s)', async (announced, NextPaymentTime) => {
  const { sandbox, row } = setup();
  sandbox.pay('kids_month');
  sandbox.setRenewalDelay(2 * DAY, { announced });
  sandbox.advanceClock(29 * DAY);
  expect((await row()).SubscriptionInfo).toMatchObject({
    SubsStatus: '00',
    SubsEndTime: '20260228120000',
    NextPaymentTime,
  });
  sandbox.advanceClock(DAY);
  expect((await row()).SubscriptionInfo).toMatchObject({
    SubsEndTime: '20260331120000',
    LastPaymentTime: '20260302120000',
  });
});
