import { describe, expect, it } from 'vitest';
import { withOutageGrace } from '../../src/checkout/ledger/current-entries.js';
import { customerCode } from '../../src/checkout/ledger/customer-id.js';
import { holdingsOf } from '../../src/checkout/ledger/holdings.js';
import { EMPTY_LEDGER, withChange } from '../../src/checkout/ledger/ledger.js';
import { outsideEntry, withAppsPlans } from '../../src/checkout/ledger/outside-plans.js';
import { standaloneStatementOf, statementOf } from '../../src/checkout/ledger/statement.js';
import { accessEnd } from '../../src/checkout/ledger/subscriptions.js';
import { DEFAULT_TERMS } from '../../src/checkout/ledger/terms.js';
import { DAY, HOUR, START } from '../support/rig.js';

const priced = {
  title: 'Plan',
  price: '7.99',
  currency: 'USD',
  type: 'subscription',
  grant: { entitlement: 'premium' },
};
const MONTH = { ...priced, id: 'month' };
const YEAR = { ...priced, id: 'year' };
/** A plan whose paid time ends at START. */
const plan = (fields = {}) => ({
  ...priced,
  invoiceId: 'A',
  itemId: 'month',
  orderedAt: START - 30 * DAY,
  seenAt: START - 30 * DAY,
  applied: true,
  refunded: false,
  endsAt: START,
  subscription: { status: 'active', renews: true },
  ...fields,
});
const ledgerOf = (entries, syncedAt = START - DAY) => withChange(EMPTY_LEDGER, { entries, syncedAt });
const viewOf = (statement, now) => holdingsOf([MONTH, YEAR], statement, now, true).view;
const view = (entries, now) => viewOf(standaloneStatementOf(ledgerOf(entries), now, {}), now);
const standing = ({ entitlements, products }) => [!!entitlements.premium, !products[1].blockedBy];

describe("a source's terms", () => {
  const failed = { status: 'payment-failed', renews: false };
  const own = { ...DEFAULT_TERMS, graceMs: HOUR, retriesPayments: true, offSaleMs: 10 * DAY };

  it.each([
    ['DPI', {}, 71 * HOUR, [true, false]],
    ['DPI', {}, 300 * DAY, [false, false]],
    ['the Galaxy Store', { source: 'galaxy-store' }, 23 * HOUR, [true, false]],
    ['the Galaxy Store', { source: 'galaxy-store' }, 25 * HOUR, [false, false]],
    ['the Galaxy Store', { source: 'galaxy-store' }, 73 * HOUR, [false, true]],
    ['an unknown store', { source: 'roku' }, 71 * HOUR, [true, false]],
    ['an unknown store', { source: 'roku' }, 300 * DAY, [false, true]],
    ['a store with terms', { source: 'roku', terms: own }, 2 * HOUR, [false, false]],
    ['a store that retries', { source: 'roku', terms: own, subscription: failed }, 9 * DAY, [false, false]],
    ['a store that retries', { source: 'roku', terms: own, subscription: failed }, 11 * DAY, [false, true]],
  ])('decide access and sale for %s (case %#)', (_name, fields, late, accessAndSale) => {
    expect(standing(view([plan(fields)], START + late))).toEqual(accessAndSale);
  });

  it("let the TV cancel DPI's plans alone", () => {
    const plans = [undefined, 'galaxy-store', 'roku'].map((source) => plan({ source }));
    expect(plans.map((one) => view([one], START - DAY).subscriptions[0].cancellable)).toEqual([
      true,
      false,
      false,
    ]);
  });
});

it('sells a plan to someone with a gift, and says which', () => {
  const gift = plan({
    source: 'gift',
    itemId: 'gift:premium',
    type: 'limited-period',
    subscription: undefined,
  });
  expect(view([gift], START - DAY).products[0]).toMatchObject({ owned: false, gift: { endsAt: START } });
});

it('gives nothing for a plan that was transferred away, and keeps only its own product off sale', () => {
  const { entitlements, products, subscriptions } = view([plan({ transfer: 'out' })], START - DAY);
  expect(entitlements).toEqual({});
  expect(subscriptions).toMatchObject([{ transferred: true, cancellable: false, entitlements: [] }]);
  expect(products.map(({ blockedBy, pending }) => [!!blockedBy, pending])).toEqual([
    [true, false],
    [false, false],
  ]);
});

describe("a server's outage", () => {
  const at = (now, syncedAt?, fields?) => statementOf(ledgerOf([plan(fields)], syncedAt), now, {});

  it('keeps a renewing plan in grace for 30 days', () => {
    const premium = (now) => viewOf(at(now), now).entitlements.premium;
    expect([premium(START + 29 * DAY)?.inGrace, premium(START + 30 * DAY)]).toEqual([true, undefined]);
    expect(accessEnd(withOutageGrace(plan(), START - DAY, Infinity))).toBe(START + 30 * DAY);
  });

  it('does so too when it begins after one read of a late renewal', () => {
    expect(standing(viewOf(at(START + 9 * DAY, START + HOUR), START + 9 * DAY))[0]).toBe(true);
  });

  it('keeps neither a cancelled plan, nor one that a later read left as it was', () => {
    const cancelled = { subscription: { status: 'cancelled-by-buyer', renews: false } };
    const now = START + 5 * DAY;
    for (const statement of [at(now, undefined, cancelled), at(now, START + 4 * DAY)]) {
      expect(viewOf(statement, now).entitlements).toEqual({});
    }
  });

  it('gives a TV that is then unplugged only the usual grace', () => {
    expect(viewOf(at(START + 5 * DAY), START + 9 * DAY).entitlements).toEqual({});
  });
});

describe('a plan that the server and the app both tell of', () => {
  const web = {
    id: 'sub_1',
    entitlements: ['premium'],
    billedBy: 'flix.example',
    renews: true,
    endsAt: START,
  };
  const fromServer = outsideEntry(web, { source: 'stripe', store: 'stripe' }, START);
  const plansWith = (fields) => {
    const fromApp = outsideEntry({ ...web, id: '17', ...fields }, { source: 'outside', store: 'app' }, START);
    return view(withAppsPlans([fromServer], [fromApp]), START - DAY).subscriptions;
  };

  it('is shown once, by the copy that lasts longer', () => {
    expect(plansWith({ endsAt: START + DAY })).toMatchObject([{ source: 'outside' }]);
    expect(plansWith({ endsAt: START - HOUR })).toMatchObject([{ source: 'stripe' }]);
  });

  it('is no second bill, unless somebody else bills it', () => {
    const overlapping = (fields) => plansWith(fields).filter(({ overlaps }) => overlaps).length;
    expect(overlapping({ entitlements: ['premium', 'extra'], endsAt: START - HOUR })).toBe(0);
    expect(overlapping({ billedBy: 'Apple' })).toBe(2);
  });
});

it('gives each customer a code that never changes and is easy to read out', () => {
  expect(customerCode('viewer-1')).toBe('CNTJ-PVRN');
  const codes = Array.from({ length: 2000 }, (_, index) => customerCode(`user-${index}`));
  expect(new Set(codes).size).toBe(2000);
  expect(codes.filter((code) => !/^[0-9A-HJKMNP-TV-Z]{4}-[0-9A-HJKMNP-TV-Z]{4}$/.test(code))).toEqual([]);
});
