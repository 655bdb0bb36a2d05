import { expect } from 'vitest';
import { DAY } from '../../support/rig.js';

export const COINS_PER_PACK = 100;

const sum = (numbers) => numbers.reduce((a, b) => a + b, 0);
const byId = (purchases) =>
  Object.fromEntries(purchases.map(({ invoiceId, ...terms }) => [invoiceId, terms]));

/** What a customer is owed, from Samsung's own records by plain arithmetic. It shares no code with the server. */
function owed({ invoices, phonePayments, gifts, now }) {
  const standing = invoices.filter(({ refunded, subscription }) => subscription || !refunded);
  const of = (itemId) => standing.filter((invoice) => invoice.itemId === itemId);
  const passes = of('pass').filter(({ applied }) => applied);
  const passEnd = passes
    .map(({ appliedAt }) => appliedAt)
    .sort((a, b) => a - b)
    .reduce((end, start) => Math.max(end, start) + DAY, 0);
  const has = {
    film: of('film').length > 0,
    pass: now < passEnd,
    week: of('week').some(
      ({ subscription }) => subscription.status === 'active' || now < subscription.endsAt,
    ),
  };
  const purchases = [
    ...of('coins').map(({ invoiceId }) => ({ invoiceId, gold: COINS_PER_PACK })),
    ...phonePayments
      .filter(({ refunded }) => !refunded)
      .map(({ purchaseId }) => ({ invoiceId: `galaxy:${purchaseId}`, gold: COINS_PER_PACK })),
    ...gifts.map(({ requestId, amount }) => ({ invoiceId: `gift:${requestId}`, gold: amount })),
    ...[...of('film'), ...passes].map(({ invoiceId }) => ({ invoiceId })),
    ...of('week').map(({ invoiceId, subscription: { endsAt, status } }) => ({ invoiceId, endsAt, status })),
  ];
  return { purchases, names: Object.keys(has).filter((name) => has[name]) };
}

/** What a back end that has only the webhooks would believe. */
function rebuilt(events) {
  const purchases = new Map();
  const names = new Set();
  const changes = [];
  for (const { type, data } of events.toSorted((a, b) => a.data.sequence - b.data.sequence)) {
    const { invoiceId, credit, subscription, endsAt } = data;
    if (data.refunded) purchases.delete(invoiceId);
    else
      purchases.set(invoiceId, {
        invoiceId,
        gold: credit?.amount,
        ...(subscription && { endsAt, status: subscription.status }),
      });

    if (type === 'entitlement.ended') expect(names.delete(data.entitlement), 'it had begun').toBe(true);
    else changes.push(`${type} ${invoiceId} ${subscription && type !== 'purchase.delivered' ? endsAt : ''}`);
    if (type === 'purchase.delivered' || type === 'subscription.renewed') {
      for (const name of data.entitlements) names.add(name);
    }
  }
  expect(changes, 'each change makes one event').toEqual([...new Set(changes)]);
  return { purchases: [...purchases.values()], names: [...names].sort() };
}

/** Checks one customer once every fault has cleared, with no TV having called since. */
export function auditCustomer({ holdings, events, spends, ...records }) {
  const { purchases, names } = owed(records);
  expect(Object.keys(holdings.entitlements).sort()).toEqual(names);
  expect(holdings.balances.gold ?? 0).toBe(
    sum(purchases.map(({ gold }) => gold ?? 0)) - sum(spends.map(({ amount }) => amount)),
  );
  expect(
    records.invoices.filter(({ itemId, applied, refunded }) => itemId !== 'pass' && !applied && !refunded),
  ).toEqual([]);

  const believed = rebuilt(events);
  expect(byId(believed.purchases)).toEqual(byId(purchases));
  expect(believed.names).toEqual(names);
  const latest = events.toSorted((a, b) => a.data.sequence - b.data.sequence).at(-1);
  expect(Object.keys(latest?.data.access ?? {}).sort()).toEqual(names);
}
