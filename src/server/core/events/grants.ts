import { createHash } from 'node:crypto';
import type { ProductTable } from '../../../checkout/ledger/products.js';
import { type AnyDb, tablesOf } from '../../platform/database/database.js';
import { tenantKey } from '../../platform/database/keys.js';
import { retryWithinTheHour } from '../../platform/jobs/scheduler.js';
import type { Parts, ServerContext } from '../feature.js';
import { customerOf } from '../ledger/invoices.js';
import { customerHoldings, parseStored } from '../ledger/read.js';
import { inTenant, type LedgerState, type LedgerTables } from '../ledger/tables.js';
import { unlessErased } from '../ledger/update.js';
import type { EventDb } from './tables.js';

// When the settings change what a product unlocks, its owners' access changes with no commit. This finds them.

const LEDGERS_AT_ONCE = 200;

interface LedgerRow {
  scope: string;
  summary: string;
  state: string | null;
}

/** It names the settings, so that during a roll-out only an instance that has them does the work. */
const jobKindOf = (hash: string): string => `grants/${hash}`;

function hashOf(products: ProductTable = {}): string {
  const grants = Object.entries(products).map(([itemId, { entitlement }]) =>
    JSON.stringify([itemId, entitlement]),
  );
  return createHash('sha256').update(grants.sort().join()).digest('hex').slice(0, 12);
}

/** Whether a customer's access is no longer what their events have told of. */
function isBehind({ summary, state }: LedgerRow, { now, products }: ServerContext['config']): boolean {
  const told = parseStored<Partial<LedgerState>>(state ?? '{}').running;
  if (!told) return false;
  const { entitlements } = customerHoldings(parseStored(summary), now(), products);
  return (
    told.length !== Object.keys(entitlements).length ||
    told.some(([name]) => !Object.hasOwn(entitlements, name))
  );
}

export function watchGrants(context: ServerContext): Required<Pick<Parts, 'beforeWork' | 'jobs'>> {
  const { config, database, backgroundDatabase, scheduler, ledgers } = context;
  const [tenant, hash] = [tenantKey(config), hashOf(config.products)];
  const continueAfter = (trx: AnyDb, scope: string): Promise<void> =>
    scheduler.schedule(trx, { kind: jobKindOf(hash), key: 'all', data: scope, dueAt: config.now() });
  const pageAfter = (db: AnyDb, scope: string, limit: number): Promise<LedgerRow[]> =>
    tablesOf<LedgerTables>(db)
      .selectFrom('checkout_ledgers')
      .select(['scope', 'summary', 'state'])
      .where('scope', '>', scope)
      .where(inTenant(tenant))
      .orderBy('scope')
      .limit(limit)
      .execute();

  async function noteSettings(trx: EventDb): Promise<void> {
    const last = await trx
      .selectFrom('checkout_grants')
      .select('hash')
      .where('queue', '=', tenant)
      .executeTakeFirst();
    if (last?.hash === hash) return;
    await trx
      .insertInto('checkout_grants')
      .values({ queue: tenant, hash })
      .onConflict((row) => row.column('queue').doUpdateSet({ hash }))
      .execute();
    if (last) await scheduler.cancel(trx, { kind: jobKindOf(last.hash), key: 'all' });
    if ((await pageAfter(trx, '', 1)).length) await continueAfter(trx, '');
  }

  async function run({ data: after }: { data: string }): Promise<void> {
    const rows = await backgroundDatabase.query((db) => pageAfter(db, after, LEDGERS_AT_ONCE));
    for (const row of rows.filter((one) => isBehind(one, config))) {
      await unlessErased(ledgers.touch(customerOf(row), { mustExist: true, background: true }));
    }
    const last = rows[LEDGERS_AT_ONCE - 1];
    if (last) await backgroundDatabase.transact((trx) => continueAfter(trx, last.scope));
  }

  return {
    beforeWork: () => database.transact(noteSettings),
    jobs: { [jobKindOf(hash)]: { atOnce: () => 1, run, retryAt: retryWithinTheHour } },
  };
}
