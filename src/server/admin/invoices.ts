import type { Kysely, SelectQueryBuilder } from 'kysely';
import { sql } from 'kysely';
import type { LedgerEntry } from '../../checkout/ledger/ledger.js';
import { keyOf } from '../database/key.js';
import type { Page } from '../database/page.js';
import { parseStored } from '../ledger/read.js';
import { parseScope } from '../ledger/scope.js';
import type { LedgerState } from '../ledger/state.js';
import { IS_HELD_INVOICE, IS_INVOICE, type LedgerTables } from '../ledger/tables.js';
import type { HeldInvoice } from './types.js';

interface InvoiceRow {
  scope: string;
  record: string;
  state: string | null;
}

/** The invoices of one app and zone, whoever's they are. */
function invoices(
  db: Kysely<LedgerTables>,
  queue: string,
): SelectQueryBuilder<LedgerTables, 'checkout_records', InvoiceRow> {
  const prefix = `${queue}/`;
  const state = sql<string | null>`(select state from checkout_ledgers where scope = checkout_records.scope)`;
  return db
    .selectFrom('checkout_records')
    .select(['scope', 'record', state.as('state')])
    .where(sql<boolean>`substr(scope, 1, ${sql.lit(prefix.length)}) = ${prefix}`);
}

function customerOf({ scope, state }: InvoiceRow): string {
  return parseScope(scope)?.customerId ?? parseStored<Partial<LedgerState>>(state ?? '{}').customerId ?? '';
}

/** Whose ledger holds an invoice. A phone purchase that was reassigned is also in its earlier owner's, as refunded. */
export async function ownersOfInvoice(
  db: Kysely<LedgerTables>,
  queue: string,
  invoiceId: string,
): Promise<string[]> {
  const rows = await invoices(db, queue).where(IS_INVOICE).where('id', '=', keyOf(invoiceId)).execute();
  const standing = rows.filter(({ record }) => !parseStored<LedgerEntry>(record).refunded);
  return (standing.length ? standing : rows).map(customerOf);
}

export async function heldInvoices(
  db: Kysely<LedgerTables>,
  queue: string,
  { limit, offset }: Required<Page>,
): Promise<HeldInvoice[]> {
  const held = invoices(db, queue).where(IS_HELD_INVOICE).orderBy('scope').orderBy('id');
  return (await held.limit(limit).offset(offset).execute()).map((row) => {
    const {
      invoiceId,
      itemId,
      price,
      currency,
      orderedAt,
      heldFor = [],
    } = parseStored<LedgerEntry>(row.record);
    return { customerId: customerOf(row), invoiceId, productId: itemId, price, currency, orderedAt, heldFor };
  });
}
