import { sql } from 'kysely';
import * as v from 'valibot';
import { CheckoutError } from '../../../base/error.js';
import { rememberErased } from '../../core/erased-purchases.js';
import type { AttentionItem, CustomerData, Parts, ServerContext } from '../../core/feature.js';
import { reply } from '../../core/replies.js';
import { tablesOf } from '../../platform/database/database.js';
import { keyOf, tenantKey } from '../../platform/database/keys.js';
import { type Page, pageOf } from '../../platform/database/page.js';
import { subscriptionIdOf } from './plans.js';
import { moveEntries, READ_CAUSES, readJob } from './subscriptions.js';
import {
  deleteSubscription,
  findByInvoice,
  findSubscriptions,
  type StripeDb,
  type StripeTables,
  saveSubscription,
} from './tables.js';
import type { StripeRecord } from './types.js';

// What operators do with the stored subscriptions. None of it calls Stripe, so it works also while Stripe is off.

export const recordsSchema = v.array(
  v.object({
    subscriptionId: reply.text,
    stripeCustomerId: reply.maybeText,
    invoices: v.optional(v.array(reply.text)),
    invoicePrefix: reply.maybeText,
    live: reply.flag,
    status: reply.text,
    productIds: v.array(reply.text),
    paidUntil: reply.time,
    customerId: reply.maybeText,
    assigned: reply.maybeFlag,
    held: v.optional(v.object({ reason: reply.text, since: reply.time })),
  }),
);

export const stripeCustomerData: CustomerData = {
  async export(db, scope) {
    const found = await findSubscriptions(db, tenantKey(scope), 'customer', scope.customerId);
    return { stripeSubscriptions: found.map(({ record }) => record) };
  },
  schema: { stripeSubscriptions: recordsSchema },
  lock: (trx, scope) =>
    sql`update stripe_subscriptions set turn = turn + 1
      where customer = ${keyOf(scope.customerId)} and tenant = ${tenantKey(scope)}`.execute(trx),
  async erase(trx, scope) {
    const tenant = tenantKey(scope);
    for (const { record } of await findSubscriptions(trx, tenant, 'customer', scope.customerId)) {
      const { subscriptionId, paidUntil } = record;
      await rememberErased(trx, { ...scope, source: 'stripe', id: subscriptionId }, paidUntil);
      await deleteSubscription(tablesOf(trx), tenant, subscriptionId);
    }
  },
};

export async function heldSubscriptions(
  { config, database }: ServerContext,
  page: Page,
): Promise<StripeRecord[]> {
  const { limit, offset } = pageOf(page);
  const rows = await database.query((db: StripeDb) =>
    db
      .selectFrom('stripe_subscriptions')
      .select('record')
      .where('held_since', 'is not', null)
      .where('tenant', '=', tenantKey(config))
      .orderBy('held_since')
      .orderBy('id')
      .limit(limit)
      .offset(offset)
      .execute(),
  );
  return rows.map(({ record }) => JSON.parse(record));
}

function attentionOf({ subscriptionId, customerId, productIds, held }: StripeRecord): AttentionItem {
  const item = { kind: 'held', source: 'stripe', id: subscriptionId, at: held?.since, customerId } as const;
  if (customerId) {
    const products = productIds.join(', ');
    return {
      ...item,
      text: `A Stripe subscription is for ${products}, which stripe.products in the settings must name.`,
    };
  }
  return {
    ...item,
    text: 'A Stripe subscription names none of your users, so give it to its customer.',
    assign: { operation: 'stripeAssign', input: { subscriptionId } },
  };
}

export function recordParts(
  context: ServerContext,
): Pick<Parts, 'search' | 'attention' | 'transfer' | 'onErase'> {
  const { config, database, scheduler } = context;
  const tenant = tenantKey(config);
  return {
    async search(key) {
      const column = key.startsWith('cus_') ? 'payer_key' : 'id_key';
      const byId = await database.query((db) => findSubscriptions(db, tenant, column, key));
      const byInvoice = await database.query((db: StripeDb) => findByInvoice(db, tenant, key));
      return [...byId.map(({ record }) => record), ...byInvoice].map((record) => ({
        customerId: record.customerId,
        kind: 'Stripe subscription',
        id: record.subscriptionId,
      }));
    },
    attention: async (limit) => (await heldSubscriptions(context, { limit })).map(attentionOf),
    async onErase(trx, customerId) {
      for (const { record } of await findSubscriptions(trx, tenant, 'customer', customerId)) {
        const request = { subscriptionId: record.subscriptionId };
        for (const cause of READ_CAUSES) await scheduler.cancel(trx, readJob(cause, request, 0));
        // An operator's choice of user goes with that user, so whoever Stripe names has it again.
        if (record.assigned) await scheduler.schedule(trx, readJob('event', request, config.now()));
      }
    },
    async transfer(tables, { entry, fromCustomerId, toCustomerId, by }) {
      const subscriptionId = subscriptionIdOf(entry);
      if (!subscriptionId) return false;
      const trx = tablesOf<StripeTables>(tables);
      const [known] = await findSubscriptions(trx, tenant, 'id', subscriptionId);
      const record = known && { ...known.record, customerId: toCustomerId, assigned: true };
      if (
        !record ||
        known.record.customerId !== fromCustomerId ||
        !(await saveSubscription(trx, tenant, record, known.turn))
      ) {
        throw new CheckoutError(
          'invalid-argument',
          'This subscription has just changed. Look it up, and try again.',
        );
      }
      await moveEntries(context, trx, known.record, toCustomerId, by);
      return true;
    },
  };
}
