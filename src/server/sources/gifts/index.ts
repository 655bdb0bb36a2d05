import * as v from 'valibot';
import { until } from '../../core/customers/record.js';
import { defineFeature, type OperationsFor, operation, type Reasoned } from '../../core/feature.js';
import type { CustomerHoldings } from '../../core/ledger/read.js';
import { scopeColumn } from '../../core/ledger/tables.js';
import { reply } from '../../core/replies.js';
import { amount, name, recipient, text, time } from '../../core/requests.js';
import { tablesOf } from '../../platform/database/database.js';
import { type Adjustment, adjust, adjustmentsOf, type GiftRequest } from './adjust.js';
import { GIFT_MIGRATIONS, type GiftTables } from './tables.js';

export interface GiftOperations {
  grant(request: GiftRequest & Reasoned): Promise<CustomerHoldings>;
  /** Takes from a balance, or ends the gifts of an entitlement, now or at `endsAt`. */
  revoke(request: GiftRequest & Reasoned): Promise<CustomerHoldings>;
}

/** Strict, since a misspelt `endsAt` would give something away for good. */
const gift = v.strictObject({
  customerId: name,
  requestId: name,
  balance: v.optional(name),
  amount: v.optional(amount),
  entitlement: v.optional(name),
  endsAt: v.optional(time),
  note: v.optional(v.pipe(text, v.maxLength(2000, 'at most 2,000 characters'))),
  title: v.optional(name),
});

const adjustment = v.object({
  action: reply.text,
  at: reply.time,
  requestId: reply.text,
  balance: reply.maybeText,
  amount: reply.maybeNumber,
  entitlement: reply.maybeText,
  endsAt: reply.maybeTime,
  title: reply.maybeText,
  note: reply.maybeText,
});

function adjustmentText({ entitlement, endsAt, amount, balance, note }: Adjustment): string {
  return (entitlement ? entitlement + until(endsAt) : `${amount} ${balance}`) + (note ? `: ${note}` : '');
}

export const gifts = defineFeature({
  migrations: GIFT_MIGRATIONS,
  customerData: {
    async export(db, scope) {
      const adjustments = await adjustmentsOf(tablesOf(db), scope);
      return {
        adjustments,
        timeline: adjustments.map((one) => ({ at: one.at, type: one.action, text: adjustmentText(one) })),
      };
    },
    schema: { adjustments: v.array(adjustment) },
    erase: (trx, scope) =>
      tablesOf<GiftTables>(trx)
        .deleteFrom('checkout_adjustments')
        .where('scope', '=', scopeColumn(scope))
        .execute(),
  },
  start(context) {
    const declare = (action: Adjustment['action'], summary: string): OperationsFor<GiftOperations>['grant'] =>
      operation({
        summary,
        // What is stored under a placeholder ID can still be taken back.
        input: action === 'grant' ? v.strictObject({ ...gift.entries, customerId: recipient }) : gift,
        output: reply.holdings,
        role: 'support',
        changes: true,
        async run(request, call) {
          await adjust(context, action, request, call);
          return context.ledgers.holdings(request.customerId);
        },
      });
    return {
      operations: {
        grant: declare('grant', 'Give a balance or an entitlement'),
        revoke: declare('revoke', 'Take from a balance, or end the gifts of an entitlement'),
      },
    };
  },
});
