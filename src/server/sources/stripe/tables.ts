import type { Kysely } from 'kysely';
import type { LedgerTables } from '../../core/ledger/tables.js';
import { type AnyDb, tablesOf } from '../../platform/database/database.js';
import { keyOf } from '../../platform/database/keys.js';
import type { Migrations } from '../../platform/database/migrate.js';
import type { StripeRecord } from './types.js';

export interface StripeTables extends LedgerTables {
  /** `id_key` and `payer_key` are Stripe's IDs in lower case, for search. `record` is a `StripeRecord`, as JSON. */
  stripe_subscriptions: {
    tenant: string;
    id: string;
    id_key: string;
    payer_key: string | null;
    customer: string | null;
    live: number;
    held_since: number | null;
    /** Counts the writes, so that a read which another has overtaken is dropped. */
    turn: number;
    record: string;
  };
  /** For search. `term` is an invoice's ID or number, or a prefix with its dash, in lower case and with no spaces. */
  stripe_invoice_terms: { tenant: string; subscription: string; term: string };
}

export type StripeDb = Kysely<StripeTables>;
type Row = StripeTables['stripe_subscriptions'];

export interface StoredSubscription {
  record: StripeRecord;
  turn: number;
}

/** The subscriptions that have a value in one of the indexed columns. */
export async function findSubscriptions(
  db: AnyDb,
  tenant: string,
  column: 'id' | 'id_key' | 'payer_key' | 'customer',
  value: string,
): Promise<StoredSubscription[]> {
  const rows = await tablesOf<StripeTables>(db)
    .selectFrom('stripe_subscriptions')
    .select(['record', 'turn'])
    .where('tenant', '=', tenant)
    .where(column, '=', keyOf(value))
    .execute();
  return rows.map(({ record, turn }) => ({ record: JSON.parse(record), turn }));
}

/** Writes and locks a subscription's row. It resolves to false if the row is no longer at `turn`, where 0 is none. */
export async function saveSubscription(
  trx: StripeDb,
  tenant: string,
  record: StripeRecord,
  turn: number,
): Promise<boolean> {
  const { subscriptionId: id, stripeCustomerId, customerId, live, held } = record;
  const row: Row = {
    tenant,
    id,
    id_key: id.toLowerCase(),
    payer_key: stripeCustomerId?.toLowerCase() ?? null,
    customer: customerId ? keyOf(customerId) : null,
    live: Number(live),
    held_since: held?.since ?? null,
    turn: turn + 1,
    record: JSON.stringify(record),
  };
  const write = turn
    ? trx
        .updateTable('stripe_subscriptions')
        .set(row)
        .where('tenant', '=', tenant)
        .where('id', '=', id)
        .where('turn', '=', turn)
        .returning('id')
    : trx
        .insertInto('stripe_subscriptions')
        .values(row)
        .onConflict((known) => known.doNothing())
        .returning('id');
  return (await write.execute()).length > 0;
}

export async function deleteSubscription(trx: StripeDb, tenant: string, id: string): Promise<void> {
  await trx.deleteFrom('stripe_subscriptions').where('tenant', '=', tenant).where('id', '=', id).execute();
  await trx
    .deleteFrom('stripe_invoice_terms')
    .where('tenant', '=', tenant)
    .where('subscription', '=', id)
    .execute();
}

function searchTermsOf({ invoices = [], invoicePrefix }: Partial<StripeRecord> = {}): string[] {
  const texts = invoicePrefix ? [...invoices, `${invoicePrefix}-`] : invoices;
  return texts.map((text) => keyOf(text.toLowerCase().replaceAll(' ', '')));
}

/** Indexes what a record has gained, with its row locked. */
export async function indexInvoices(
  trx: StripeDb,
  tenant: string,
  record: StripeRecord,
  before?: StripeRecord,
): Promise<void> {
  const indexed = new Set(searchTermsOf(before));
  const added = searchTermsOf(record).filter((term) => !indexed.has(term));
  if (!added.length) return;
  await trx
    .insertInto('stripe_invoice_terms')
    .values(added.map((term) => ({ tenant, subscription: record.subscriptionId, term })))
    .onConflict((known) => known.doNothing())
    .execute();
}

/** The subscription that an invoice was seen on. For a number never seen, those of the customer with its prefix. */
export async function findByInvoice(db: StripeDb, tenant: string, key: string): Promise<StripeRecord[]> {
  const find = (term: string) =>
    db
      .selectFrom('stripe_invoice_terms as terms')
      .innerJoin('stripe_subscriptions as known', (join) =>
        join.onRef('known.id', '=', 'terms.subscription').onRef('known.tenant', '=', 'terms.tenant'),
      )
      .select('known.record')
      .where('terms.term', '=', keyOf(term))
      .where('terms.tenant', '=', tenant)
      .execute();
  const exact = await find(key);
  const prefix = /^(\w+-)\d+$/.exec(key)?.[1];
  const rows = exact.length || !prefix ? exact : await find(prefix);
  return rows.map(({ record }) => JSON.parse(record));
}

export const STRIPE_MIGRATIONS: Migrations = {
  'stripe-1': {
    olderCodeCanRun: true,
    run: [
      `create table stripe_subscriptions (
        tenant text not null,
        id text not null,
        id_key text not null,
        payer_key text,
        customer text,
        live integer not null,
        held_since double precision,
        turn integer not null,
        record text not null,
        primary key (id, tenant)
      )`,
      'create index stripe_subscriptions_by_key on stripe_subscriptions (id_key, tenant)',
      'create index stripe_subscriptions_by_payer on stripe_subscriptions (payer_key, tenant)',
      'create index stripe_subscriptions_by_customer on stripe_subscriptions (customer, tenant)',
      'create index stripe_subscriptions_held on stripe_subscriptions (held_since) where held_since is not null',
      'create index stripe_subscriptions_of_tests on stripe_subscriptions (live) where live = 0',
      `create table stripe_invoice_terms (
        tenant text not null,
        subscription text not null,
        term text not null,
        primary key (subscription, tenant, term)
      )`,
      'create index stripe_invoice_terms_by_term on stripe_invoice_terms (term, tenant)',
    ],
  },
};
