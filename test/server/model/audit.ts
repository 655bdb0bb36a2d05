import { expect } from 'vitest';
import { DAY } from '../../support/rig.js';

export const COINS_PER_PACK = 100;

const sum = (numbers) => numbers.reduce((a, b) => a + b, 0);
const byId = (purchases) =>
  Object.fromEntries(purchases.map(({ invoiceId, ...terms }) => [invoiceId, terms]));

export const isRunning = ({ subscription }, now) =>
  !!subscription && (subscription.status === 'active' || now < subscription.endsAt);
export const webPlanRuns = (plan, now) => !!plan && now < plan.endsAt + (plan.renews ? 3 * DAY : 0);

/** What a customer is owed, from Samsung's own records by plain arithmetic. It shares no code with the server. */
function owed({ invoices, phonePayments, gifts, webPlan, now }) {
  const standing = invoices.filter(({ refunded, subscription }) => subscription || !refunded);
  const of = (itemId) => standing.filter((invoice) => invoice.itemId === itemId);
  const plans = [...of('week'), ...of('month')];
  const passes = of('pass').filter(({ applied }) => applied);
  const passEnd = passes
    .map(({ appliedAt }) => appliedAt)
    .sort((a, b) => a - b)
    .reduce((end, start) => Math.max(end, start) + DAY, 0);
  const has = {
    film: of('film').length > 0,
    pass: now < passEnd,
    week: plans.some((plan) => isRunning(plan, now)) || webPlanRuns(webPlan, now),
  };
  const purchases = [
    ...of('coins').map(({ invoiceId }) => ({ invoiceId, gold: COINS_PER_PACK })),
    ...phonePayments
      .filter(({ refunded }) => !refunded)
      .map(({ purchaseId }) => ({ invoiceId: `galaxy:${purchaseId}`, gold: COINS_PER_PACK })),
    ...gifts.map(({ requestId, amount }) => ({ invoiceId: `gift:${requestId}`, gold: amount })),
    ...[...of('film'), ...passes].map(({ invoiceId }) => ({ invoiceId })),
    ...plans.map(({ invoiceId, subscription: { endsAt, status } }) => ({ invoiceId, endsAt, status })),
  ];
  return { purchases, names: Object.keys(has).filter((name) => has[name]) };
}

/** What a back end that has only the webhooks would believe. */
function rebuilt(events) {
  const purchases = new Map();
  const names = new Set();
  let changes = [];
  for (const { type, data } of events.toSorted((a, b) => a.data.sequence - b.data.sequence)) {
    const { invoiceId, credit, subscription, endsAt } = data;
    if (data.refunded || data.store || !(credit || data.entitlements.length)) purchases.delete(invoiceId);
    else
      purchases.set(invoiceId, {
        invoiceId,
        gold: credit?.amount,
        ...(subscription && { endsAt, status: subscription.status }),
      });

    if (type === 'entitlement.ended') expect(names.delete(data.entitlement), 'it had begun').toBe(true);
    else if (type === 'entitlement.started') names.add(data.entitlement);
    // A purchase can come and go, and overlap, more than once.
    else if (type === 'purchase.transferred')
      changes = changes.filter((change) => !change.includes(invoiceId));
    else if (type !== 'subscription.overlapping')
      changes.push(`${type} ${invoiceId} ${subscription && type !== 'purchase.delivered' ? endsAt : ''}`);
    if (type === 'purchase.delivered' || type === 'subscription.renewed') {
      for (const name of data.entitlements) names.add(name);
    }
  }
  expect(changes, 'each change makes one event').toEqual([...new Set(changes)]);
  return { purchases: [...purchases.values()], names: [...names].sort() };
}

/** Checks one customer once every fault has cleared, with no TV having called since. */
export function auditCustomer({ holdings, events, spends, untold, ...records }) {
  const isTold = ({ invoiceId }) => !untold.includes(invoiceId);
  const { purchases: all, names } = owed(records);
  const purchases = all.filter(isTold);
  expect(Object.keys(holdings.entitlements).sort()).toEqual(names);
  expect(holdings.balances.gold ?? 0).toBe(
    sum(purchases.map(({ gold }) => gold ?? 0)) - sum(spends.map(({ amount }) => amount)),
  );
  expect(
    records.invoices.filter(({ itemId, applied, refunded }) => itemId !== 'pass' && !applied && !refunded),
  ).toEqual([]);

  const believed = rebuilt(events);
  expect(byId(believed.purchases.filter(isTold))).toEqual(byId(purchases));
  expect(believed.names).toEqual(names);
  const latest = events.toSorted((a, b) => a.data.sequence - b.data.sequence).at(-1);
  expect(Object.keys(latest?.data.access ?? {}).sort()).toEqual(names);
}
