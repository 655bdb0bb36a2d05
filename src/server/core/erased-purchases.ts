import { createHash } from 'node:crypto';
import { sql } from 'kysely';
import type { Scope } from '../../checkout/ledger/ledger.js';
import type { AnyDb } from '../platform/database/database.js';
import { defineFeature } from './feature.js';

// A store goes on sending news of a purchase after its customer was erased. A hash of the purchase's ID lets a
// source tell that news from a new payment, which the payer must still get.

interface StorePurchase extends Pick<Scope, 'appId' | 'zone'> {
  source: string;
  id: string;
}

const hashOf = ({ appId, zone, source, id }: StorePurchase): string =>
  createHash('sha256')
    .update(JSON.stringify([appId, zone, source, id]))
    .digest('hex');

/** `paidUntil` is the end of the time that had been paid for, or 0 where nothing renews. */
export async function rememberErased(trx: AnyDb, purchase: StorePurchase, paidUntil: number): Promise<void> {
  await sql`insert into checkout_erased_purchases (hash, paid_until) values (${hashOf(purchase)}, ${paidUntil})
    on conflict (hash) do update set paid_until = excluded.paid_until`.execute(trx);
}

/** Whether a purchase was erased, and this news of it pays for no time beyond what was paid for then. */
export async function staysErased(db: AnyDb, purchase: StorePurchase, paidUntil: number): Promise<boolean> {
  const { rows } = await sql`select 1 from checkout_erased_purchases
    where hash = ${hashOf(purchase)} and paid_until >= ${paidUntil}`.execute(db);
  return rows.length > 0;
}

export const erasedPurchases = defineFeature({
  migrations: {
    'erased-purchases-1': {
      olderCodeCanRun: true,
      run: [
        'create table checkout_erased_purchases (hash text not null primary key, paid_until double precision not null)',
      ],
    },
  },
  start: () => ({}),
});
