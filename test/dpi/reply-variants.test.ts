import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { CheckoutError } from '../../src/base/error.js';
import { BUYER, clientFor, INVOICE, ITEM, page } from './wire.js';

const invoices = (replies, options) => clientFor(replies, options).listInvoices(BUYER);
const ids = ({ rows }) => rows.map((row) => row.invoiceId);
const more = { CPResult: 'hasNext:TRUE', TotalCount: 2 };

describe('harmless variants', () => {
  it('reads numbers and booleans sent as text, and "false" as false', async () => {
    const asText = Object.fromEntries(Object.entries(INVOICE).map(([name, value]) => [name, `${value}`]));
    const { rows } = await invoices(page([asText], { TotalCount: '1', CPStatus: 100000 }));
    expect(rows).toEqual((await invoices(page([INVOICE]))).rows);
    expect(rows[0]).toMatchObject({ refunded: false, applied: false, type: 'consumable' });
  });

  it.each([
    page(null),
    page(undefined),
    page([]),
    { CPStatus: '100000', CPResult: 'Your Invoice Not Found' },
    { CPStatus: '100000', CPResult: 'Your Invoice Not Found.', TotalCount: 0, CheckValue: '' },
  ])('reads the empty history %j', async (reply) => {
    expect(await invoices(reply)).toMatchObject({ rows: [], problems: [] });
  });

  it('reads a single object as a list, past a byte-order mark and unknown fields', async () => {
    const reply = page({ ...INVOICE, Coupon: { Code: 'X' } }, { Extra: [1] });
    expect(ids(await invoices(`\ufeff${JSON.stringify(reply)}`))).toEqual(['DO1']);
  });

  it('keeps an invoice whose price it cannot read, but sells no such product', async () => {
    const dpi = clientFor(() => page([{ ...ITEM, ...INVOICE, Price: '1,50' }]));
    expect(await dpi.listInvoices(BUYER)).toMatchObject({ rows: [{ price: '' }], problems: [] });
    expect(await dpi.listItems('US')).toMatchObject({ rows: [], problems: [{ code: 'unreadable-row' }] });
  });

  it('pages by the count when CPResult is left out', async () => {
    const head = { CPResult: undefined, TotalCount: 2 };
    expect(
      ids(await invoices([page([INVOICE], head), page([{ ...INVOICE, InvoiceID: 'DO2' }], head)])),
    ).toEqual(['DO1', 'DO2']);
  });

  it.each([
    [true, false],
    [false, true],
  ])('keeps one copy of a repeated row, the refunded one', async (first, second) => {
    const { rows } = await invoices([
      page([{ ...INVOICE, CancelStatus: first }], more),
      page([{ ...INVOICE, CancelStatus: second }]),
    ]);
    expect(rows).toMatchObject([{ refunded: true }]);
  });

  it.each([
    null,
    'text',
    { ...INVOICE, InvoiceID: '' },
    { ...INVOICE, InvoiceID: 2 ** 60 },
    { ...INVOICE, CancelStatus: 'perhaps' },
    { ...INVOICE, AppliedStatus: undefined },
    { ...INVOICE, OrderTime: 'yesterday' },
    { ...INVOICE, ItemType: 3, AppliedStatus: true, LimitEndTime: '' },
  ])('reports the unreadable row %j, and hides no other', async (row) => {
    const listing = await invoices(
      page([{ ...INVOICE, InvoiceID: 'A' }, row, { ...INVOICE, InvoiceID: 'B' }]),
    );
    expect(ids(listing)).toEqual(['A', 'B']);
    expect(listing.problems).toMatchObject([{ code: 'unreadable-row' }]);
  });
});

describe('replies that cannot be used', () => {
  it.each([
    ['the same page', () => page([INVOICE], more)],
    ['empty pages', () => page([], more)],
    [
      'new rows past the total',
      ({ PageNumber }) =>
        page(
          Array.from({ length: 100 }, (_, row) => ({ ...INVOICE, InvoiceID: `${PageNumber}-${row}` })),
          more,
        ),
    ],
  ])('stops within three pages of endless hasNext with %s', async (_, replies) => {
    const dpi = clientFor(replies);
    await expect(dpi.listInvoices(BUYER)).rejects.toMatchObject({ code: 'too-many-pages' });
    expect(dpi.requests.length).toBeLessThanOrEqual(3);
  });

  it('stops when the total grows as fast as the pages', async () => {
    const endless = ({ PageNumber }) =>
      page([{ ...INVOICE, InvoiceID: `${PageNumber}` }], { ...more, TotalCount: PageNumber + 1 });
    await expect(invoices(endless)).rejects.toMatchObject({ code: 'too-many-pages' });
  });

  it.each(['', 'null', '[]', '{}', '<html>', '{"CPStatus":"1000', '{"CPStatus":"100000"}'])(
    'takes %j for no list',
    async (body) => {
      await expect(invoices(body)).rejects.toMatchObject({ code: 'bad-response', retryable: true });
    },
  );

  it('does not take rows without a check value', async () => {
    await expect(invoices(page([INVOICE], { CheckValue: undefined }))).rejects.toMatchObject({
      code: 'bad-check-value',
    });
  });

  it.each([{ AppID: '12345', InvoiceID: 'DO2' }, { AppID: '999', InvoiceID: 'DO1' }, { AppID: '12345' }])(
    'does not take %j as verifying DO1',
    async (echo) => {
      const dpi = clientFor({ CPStatus: '100000', CPResult: 'SUCCESS', ...echo });
      await expect(dpi.verify(BUYER, 'DO1')).rejects.toMatchObject({ code: 'bad-response' });
    },
  );
});

describe('fuzzing', () => {
  const RUNS = { seed: 20270110, numRuns: 2000 };
  const junk = fc.oneof(
    fc.jsonValue({ maxDepth: 2 }),
    fc.constantFrom(undefined, 'true', '4', 3, '20270110120000', '00', 'M', 'constructor', { toString: 1 }, [
      { toString: 1 },
    ]),
  );
  const mutated = (valid) =>
    fc
      .dictionary(fc.constantFrom(...Object.keys(valid)), junk, { maxKeys: 3 })
      .map((changes) => ({ ...valid, ...changes }));
  const info = mutated({
    SubsStatus: '00',
    SubsEndTime: '20270210120000',
    PaymentCyclePeriod: 'M',
    PaymentCycleFrq: 1,
  });
  const row = fc
    .tuple(
      mutated({ ...ITEM, ...INVOICE, Period: 60, LimitEndTime: '', RemainTime: '', AppliedTime: '' }),
      info,
    )
    .map(([fields, SubscriptionInfo]) => ({ ...fields, SubscriptionInfo }));
  const unsigned = (rows) => ({
    CPStatus: '100000',
    CPResult: 'EOF',
    ItemDetails: rows,
    InvoiceDetails: rows,
  });

  it('turns any row into sound values or one report, and keeps the good row beside it', async () => {
    const good = { ...ITEM, ...INVOICE, ItemID: 'good', InvoiceID: 'good' };
    const property = fc.asyncProperty(fc.oneof({ arbitrary: row, weight: 5 }, junk), async (odd) => {
      const dpi = clientFor(() => unsigned([odd, good]), { verifyCheckValues: false });
      for (const { rows, problems } of [await dpi.listInvoices(BUYER), await dpi.listItems('US')]) {
        expect(rows.length + problems.length).toBe(2);
        expect(problems.every((problem) => problem.code === 'unreadable-row')).toBe(true);
        expect(rows.at(-1).itemId ?? rows.at(-1).id).toBe('good');
        for (const decoded of rows) {
          expect(decoded.price).toMatch(decoded.invoiceId ? /^(\d+(\.\d+)?)?$/ : /^\d+(\.\d+)?$/);
          expect(Object.values(decoded).filter((value) => value === null || Number.isNaN(value))).toEqual([]);
        }
      }
    });
    await fc.assert(property, RUNS);
  });

  it('fails any body only with a typed error that is not "unexpected"', async () => {
    const whole = JSON.stringify(page([INVOICE]));
    const body = fc.oneof(
      fc.string(),
      fc.nat(whole.length).map((length) => whole.slice(0, length)),
      mutated({ ...page([INVOICE]), AppID: '12345', InvoiceID: 'DO1', AppliedTime: '' }).map((reply) =>
        JSON.stringify(reply),
      ),
      row.map((fields) => JSON.stringify(unsigned([fields]))),
    );
    const property = fc.asyncProperty(body, async (text) => {
      const dpi = clientFor(() => text);
      const calls = [
        dpi.listItems('US'),
        dpi.listInvoices(BUYER),
        dpi.verify(BUYER, 'DO1'),
        dpi.apply(BUYER, 'DO1'),
        dpi.cancelSubscription(BUYER, 'DO1'),
      ];
      for (const { reason } of await Promise.allSettled(calls)) {
        expect(
          reason === undefined || (reason instanceof CheckoutError && reason.code !== 'unexpected'),
        ).toBe(true);
      }
    });
    await fc.assert(property, RUNS);
  });
});
