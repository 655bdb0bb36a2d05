import * as v from 'valibot';
import {
  defineFeature,
  type OperationsFor,
  operation,
  type Reasoned,
  type ServerContext,
} from '../../core/feature.js';
import type { CustomerHoldings } from '../../core/ledger/read.js';
import { reply } from '../../core/replies.js';
import { name, recipient } from '../../core/requests.js';
import { tablesOf } from '../../platform/database/database.js';
import { type OutsidePlansRequest, replacePlans } from './replace.js';
import { customerColumn, OUTSIDE_PLAN_MIGRATIONS, type OutsideTables } from './tables.js';

export interface OutsidePlanOperations {
  /**
   * Replaces one store's plans for a customer. It is safe to repeat and to reorder: `applied` is false, and
   * nothing changes, if a higher `version` has been seen.
   *
   * @example
   * const plan = { id: 'sub-7', entitlements: ['premium'], billedBy: 'Apple', renews: true, endsAt };
   * await server.outsidePlans({ customerId: 'user-42', store: 'apple', version: changedAt, plans: [plan] });
   */
  outsidePlans(request: OutsidePlansRequest & Reasoned): Promise<CustomerHoldings & { applied: boolean }>;
}

export interface OutsideStoreVersion {
  store: string;
  version: number;
}

const VERSION = 'a whole number of 0 or more';
const PLANS = 'a list of up to 100 plans, or [] for none';

/** For OpenAPI. Plans are checked one by one afterwards, so that a malformed one hides no other. */
const plan = v.object({
  id: reply.text,
  entitlements: v.array(reply.text),
  billedBy: reply.text,
  renews: reply.flag,
  endsAt: reply.maybeTime,
  title: reply.maybeText,
  manageUrl: reply.maybeText,
});

function operations(context: ServerContext): OperationsFor<OutsidePlanOperations> {
  return {
    outsidePlans: operation({
      summary: "Replace a customer's plans from another store",
      input: v.object({
        customerId: recipient,
        store: name,
        version: v.pipe(v.number(VERSION), v.safeInteger(VERSION), v.minValue(0, VERSION)),
        plans: v.pipe(
          v.array(v.union([v.looseObject(plan.entries), v.unknown()]), PLANS),
          v.maxLength(100, PLANS),
        ),
      }),
      output: v.object({ ...reply.holdings.entries, applied: reply.flag }),
      role: 'admin',
      changes: true,
      async run(request, call) {
        const applied = await replacePlans(context, request, call);
        return { ...(await context.ledgers.holdings(request.customerId)), applied };
      },
    }),
  };
}

export const outsidePlans = defineFeature({
  migrations: OUTSIDE_PLAN_MIGRATIONS,
  customerData: {
    async export(db, scope): Promise<{ outsideStores: OutsideStoreVersion[] }> {
      const rows = await tablesOf<OutsideTables>(db)
        .selectFrom('outside_versions')
        .select(['store', 'version'])
        .where('customer', '=', customerColumn(scope))
        .orderBy('store')
        .execute();
      return { outsideStores: rows.map(({ store, version }) => ({ store: JSON.parse(store), version })) };
    },
    schema: { outsideStores: v.array(v.object({ store: reply.text, version: reply.number })) },
    // Deleting them is also what locks them, which a writer does before it locks the ledger.
    lock: (trx, scope) =>
      tablesOf<OutsideTables>(trx)
        .deleteFrom('outside_versions')
        .where('customer', '=', customerColumn(scope))
        .execute(),
  },
  start: (context) => ({ operations: operations(context) }),
});
