import { type SelectQueryBuilder, sql } from 'kysely';
import type { LedgerEntry } from '../../../checkout/ledger/ledger.js';
import { keyOf } from '../../platform/database/keys.js';
import type { Page } from '../../platform/database/page.js';
import { parseStored } from './read.js';
import {
  IS_HELD_INVOICE,
  IS_INVOICE,
  inTenant,
  type LedgerDb,
  type LedgerState,
  type LedgerTables,
  parseScope,
} from './tables.js';

interface InvoiceRow {
  scope: string;
  record: string;
  state: string | null;
}

/** The invoices of one app and zone, whoever's they are. */
function invoices(
  db: LedgerDb,
  tenant: string,
): SelectQueryBuilder<LedgerTables, 'checkout_records', InvoiceRow> {
  const state = sql<string | null>`(select state from checkout_ledgers where scope = checkout_records.scope)`;
  return db
    .selectFrom('checkout_records')
    .select(['scope', 'record', state.as('state')])
    .where(inTenant(tenant));
}

/** The customer of a ledger's row. */
export function customerOf({ scope, state }: Pick<InvoiceRow, 'scope' | 'state'>): string {
  return parseScope(scope)?.customerId ?? parseStored<Partial<LedgerState>>(state ?? '{}').customerId ?? '';
}

/** Whose ledger holds an invoice. Its earlier owners have it too, as moved out or refunded. */
export async function ownersOfInvoice(db: LedgerDb, tenant: string, invoiceId: string): Promise<string[]> {
  const rows = await invoices(db, tenant).where(IS_INVOICE).where('id', '=', keyOf(invoiceId)).execute();
  const held = rows.filter(({ record }) => parseStored<LedgerEntry>(record).transfer !== 'out');
  const standing = held.filter(({ record }) => !parseStored<LedgerEntry>(record).refunded);
  return ([standing, held].find((found) => found.length) ?? rows).map(customerOf);
}

/** The paid invoices for dynamic titles that no one order accounts for, each with its customer. */
export async function heldEntries(
  db: LedgerDb,
  tenant: string,
  { limit, offset }: Required<Page>,
): Promise<[customerId: string, entry: LedgerEntry][]> {
  const held = invoices(db, tenant).where(IS_HELD_INVOICE).orderBy('scope').orderBy('id');
  const rows = await held.limit(limit).offset(offset).execute();
  return rows.map((row) => [customerOf(row), parseStored(row.record)]);
}

export function isHeld(entry: LedgerEntry): boolean {
  return !!entry.heldFor && !entry.refunded;
}
