import type { LedgerEntry, Scope } from '../../../checkout/ledger/ledger.js';
import { mayRunUntil, subscriptionsOf } from '../../../checkout/ledger/subscriptions.js';
import { tenantKey } from '../../platform/database/keys.js';
import type { Parts, ServerContext } from '../feature.js';
import { scopeColumn } from '../ledger/tables.js';
import type { Commit } from '../ledger/update.js';
import type { PurchaseChange } from './changes.js';
import type { EventDb } from './tables.js';

interface Overlap {
  changes: PurchaseChange[];
  invoiceIds?: string[];
  /** When time alone may end it. */
  until: number;
}

/** Keeps the list of customers who are billed twice, and tells once of each plan that joins an overlap. */
export async function noteOverlaps(
  trx: EventDb,
  entries: LedgerEntry[],
  { scope, state, at }: Commit,
): Promise<Overlap> {
  const plans = subscriptionsOf(entries, at).filter((plan) => plan.overlaps);
  const overlapsOf = new Map(plans.map((plan) => [plan.invoiceId, plan.overlaps]));
  if (!plans.length) {
    if (state.overlapping) await forgetOverlap(trx, scope);
    return { changes: [], until: Infinity };
  }
  if (!state.overlapping) {
    const row = {
      scope: scopeColumn(scope),
      queue: tenantKey(scope),
      customer: JSON.stringify(scope.customerId),
      since: at,
    };
    await trx
      .insertInto('checkout_overlaps')
      .values(row)
      .onConflict((found) => found.doNothing())
      .execute();
  }

  const overlapping = entries.filter(({ invoiceId }) => overlapsOf.has(invoiceId));
  const told = new Set(state.overlapping);
  const changes: PurchaseChange[] = [];
  // The plan that came last is the news, and its event names the others.
  for (const entry of overlapping.toReversed()) {
    if (told.has(entry.invoiceId)) continue;
    const overlaps = overlapsOf.get(entry.invoiceId) ?? [];
    for (const invoiceId of overlaps) told.add(invoiceId);
    changes.push({ type: 'subscription.overlapping', entry, overlaps });
  }
  return { changes, invoiceIds: [...overlapsOf.keys()], until: Math.min(...overlapping.map(mayRunUntil)) };
}

export async function forgetOverlap(trx: EventDb, scope: Scope): Promise<void> {
  await trx.deleteFrom('checkout_overlaps').where('scope', '=', scopeColumn(scope)).execute();
}

/** The list for operators, and its length as a metric. */
export function watchOverlaps({ config, database, metrics }: ServerContext): Parts['attention'] {
  const rows = (db: EventDb) => db.selectFrom('checkout_overlaps').where('queue', '=', tenantKey(config));
  const count = metrics.gauge(
    'customers_billed_twice',
    'Customers with two renewing plans for one entitlement.',
  );
  metrics.onScrape(async () => {
    const found = await database.query((db: EventDb) =>
      rows(db)
        .select(({ fn }) => fn.countAll().as('n'))
        .execute(),
    );
    count.set(Number(found[0]?.n));
  });

  return async (limit) => {
    const found = await database.query((db: EventDb) =>
      rows(db).select(['customer', 'since']).orderBy('since').limit(limit).execute(),
    );
    return found.map(({ customer, since }) => ({
      kind: 'billed-twice',
      text: 'Two plans charge this customer for the same thing. Ask which they want to keep, and cancel the other.',
      at: since,
      customerId: JSON.parse(customer),
    }));
  };
}
