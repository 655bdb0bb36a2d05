import { describe, expect, it } from 'vitest';
import { createRig, DAY, offer, settle } from '../support/rig.js';

describe('a list that differs from the sandbox', () => {
  /** No check value covers the fields that are changed. */
  const editing = (rig, edit) => async (url, init) => {
    const reply = await rig.sandbox.fetch(url, init);
    const body = await reply.json();
    edit(body);
    return Response.json(body, { headers: reply.headers });
  };

  it('has no AppliedTime, and starts no second period', async () => {
    const rig = createRig();
    const invoiceId = rig.sandbox.pay('pass');
    const checkout = await rig.launch({
      fetch: editing(rig, ({ InvoiceDetails }) => delete InvoiceDetails?.[0].AppliedTime),
    });
    await settle(checkout.sync());
    rig.sandbox.advanceClock(2 * DAY);
    rig.sandbox.unapply(invoiceId);
    await settle(checkout.sync());
    await settle(checkout.sync());
    expect([rig.sandbox.invoices()[0].applied, checkout.has('pass')]).toEqual([true, false]);
  });

  it('has a year as its period', async () => {
    const rig = createRig();
    const fetch = editing(rig, ({ ItemDetails }) =>
      Object.assign(ItemDetails?.[3].SubscriptionInfo ?? {}, { PaymentCyclePeriod: 'Y' }),
    );
    expect(offer(await rig.launch({ fetch }), 'month').cycle).toMatchObject({ unit: 'month', every: 12 });
  });

  it('has an active plan with no end, which gives access and is not sold again', async () => {
    const rig = createRig();
    rig.sandbox.pay('month');
    const fetch = editing(rig, ({ InvoiceDetails }) =>
      Object.assign(InvoiceDetails?.[0].SubscriptionInfo ?? {}, {
        SubsEndTime: '',
        NextPaymentTime: '',
        NextCycleTime: '',
      }),
    );
    const checkout = await rig.launch({ fetch });
    expect([checkout.has('premium'), offer(checkout, 'year').blockedBy.mayCharge]).toEqual([true, true]);
    expect(checkout.getState().problems).toMatchObject([{ code: 'unreadable-row' }]);
  });

  it.each([
    ['an unknown status', { SubscriptionInfo: { SubsStatus: '06' } }],
    ['no SubscriptionInfo', { SubscriptionInfo: undefined }],
    [
      'a cancellation that has not changed its status',
      { CancelStatus: true, SubscriptionInfo: { SubsStatus: '00' } },
    ],
  ])('has a plan with no end and %s, so no other is sold', async (_name, fields) => {
    const rig = createRig();
    rig.sandbox.pay('month');
    const fetch = editing(rig, ({ InvoiceDetails }) => Object.assign(InvoiceDetails?.[0] ?? {}, fields));
    await settle((await rig.launch({ fetch })).buy('year'));
    expect(rig.calls('buyItem')).toEqual([]);
  });

  it('has an expired plan with no end, which is over all the same', async () => {
    const rig = createRig();
    rig.sandbox.pay('month');
    await rig.launch();
    const expired = { SubscriptionInfo: { SubsStatus: '01' } };
    const fetch = editing(rig, ({ InvoiceDetails }) => Object.assign(InvoiceDetails?.[0] ?? {}, expired));
    const checkout = await rig.launch({ fetch });
    expect([checkout.has('premium'), offer(checkout, 'year').blockedBy]).toEqual([false, undefined]);
  });

  it('has lost a plan, which keeps others off sale for 90 days', async () => {
    const rig = createRig();
    rig.sandbox.pay('month');
    await rig.launch();
    const fetch = editing(rig, (body) => body.InvoiceDetails && Object.assign(body, { InvoiceDetails: [] }));
    rig.sandbox.advanceClock(100 * DAY);
    expect(offer(await rig.launch({ fetch }), 'year').pending).toBe(true);
    rig.sandbox.advanceClock(30 * DAY);
    expect(offer(await rig.launch({ fetch }), 'year').pending).toBe(false);
  });
});
