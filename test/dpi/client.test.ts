import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { asTime } from '../../src/base/fields.js';
import { BUYER, clientFor, INVOICE, ITEM, page, sign } from './wire.js';

const more = { CPResult: 'hasNext:TRUE', TotalCount: 3 };

describe('requests', () => {
  it('signs each page of the history with its own number', async () => {
    const dpi = clientFor([page([INVOICE], more), page([{ ...INVOICE, InvoiceID: 'DO2' }])]);
    expect((await dpi.listInvoices(BUYER)).rows.map((row) => row.invoiceId)).toEqual(['DO1', 'DO2']);
    expect(dpi.requests[1]).toEqual({
      path: 'invoice/list',
      AppID: '12345',
      CustomID: 'viewer',
      CountryCode: 'US',
      ItemType: '2',
      PageNumber: 2,
      CheckValue: sign('12345viewerUS22'),
    });
  });

  it('signs the catalog request with the app and the country', async () => {
    const dpi = clientFor(page([ITEM]));
    await dpi.listItems('KR');
    expect(dpi.requests).toEqual([
      {
        path: 'cont/list',
        AppID: '12345',
        CountryCode: 'KR',
        PageSize: 100,
        PageNumber: 1,
        CheckValue: sign('12345KR'),
      },
    ]);
  });
});

describe('replies', () => {
  it('names the setting when a check value is wrong, and obeys it', async () => {
    const forged = { ...page([ITEM]), ItemDetails: [{ ...ITEM, ItemID: 'other' }] };
    await expect(clientFor(forged).listItems('US')).rejects.toMatchObject({
      code: 'bad-check-value',
      message: expect.stringContaining('verifyCheckValues'),
    });
    expect((await clientFor(forged, { verifyCheckValues: false }).listItems('US')).rows).toHaveLength(1);
  });

  it("passes on a refusal with Samsung's code and words", async () => {
    const refusal = clientFor({ CPStatus: '400111', CPResult: 'AppID not correct' }).listItems('US');
    await expect(refusal).rejects.toMatchObject({
      code: 'dpi-refused',
      samsungCode: '400111',
      message: expect.stringContaining('AppID not correct'),
    });
  });

  it.each([
    [0.1, '0.1'],
    [1234567.89, '1234567.89'],
    [12000, '12000'],
    ['1.250', '1.250'],
  ])('keeps the price %j exact', async (Price, price) => {
    expect((await clientFor(page([{ ...ITEM, Price }])).listItems('US')).rows[0].price).toBe(price);
  });

  it.each(['Asia/Seoul', 'America/Los_Angeles'])('reads times as UTC in %s', (zone) => {
    vi.stubEnv('TZ', zone);
    onTestFinished(() => vi.unstubAllEnvs());
    expect(new Date(0).getHours()).not.toBe(0);
    expect(asTime('20181113095011')).toBe(Date.UTC(2018, 10, 13, 9, 50, 11));
  });

  it.each(['20270230120000', '20271301120000', '2027011012', ''])('takes %j for no time', (time) => {
    expect(asTime(time)).toBeUndefined();
  });

  it("reads a subscription's terms", async () => {
    const SubscriptionInfo = {
      PaymentCyclePeriod: 'D',
      PaymentCycleFrq: 30,
      PaymentCycle: 6,
      freeTrialDayCount: 7,
    };
    const { rows } = await clientFor(
      page([{ ...ITEM, ItemType: 4, ItemDesc: 'All of it', SubscriptionInfo }]),
    ).listItems('US');
    expect(rows[0]).toMatchObject({
      description: 'All of it',
      cycle: { unit: 'day', every: 30, payments: 6, trialDays: 7 },
    });
  });

  it.each(['00', '01', '02', '03', '04', '05'])(
    'keeps the end of a subscription in status %s',
    async (SubsStatus) => {
      const SubscriptionInfo = { SubsStatus, SubsEndTime: '20270210120000' };
      const row = { ...INVOICE, ItemType: 4, CancelStatus: true, SubscriptionInfo };
      expect((await clientFor(page([row])).listInvoices(BUYER)).rows[0]).toMatchObject({
        refunded: false,
        applied: true,
        endsAt: Date.UTC(2027, 1, 10, 12),
        subscription: { renews: false },
      });
    },
  );
});
