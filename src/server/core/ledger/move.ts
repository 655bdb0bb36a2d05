import type { Ledger, LedgerChange, LedgerEntry } from '../../../checkout/ledger/ledger.js';
import { mayRunUntil } from '../../../checkout/ledger/subscriptions.js';
import { type AnyDb, tablesOf } from '../../platform/database/database.js';
import type { Ledgers } from './ledgers.js';
import { type Call, lockOrBeginLedger } from './update.js';

export interface Move {
  invoiceId: string;
  fromCustomerId: string;
  toCustomerId: string;
  by?: Call;
}

/** What stays in the ledger that a purchase has left. It gives nothing and blocks nothing, and its trial stays used. */
export function leftBehind(entry: LedgerEntry): LedgerEntry {
  const subscription = entry.subscription && ({ status: 'expired', renews: false } as const);
  // So that the balance reads 0, rather than vanishes.
  const credit = entry.grant?.credit && { ...entry.grant.credit, amount: 0 };
  return { ...entry, transfer: 'out', ended: true, grant: { credit }, subscription, country: undefined };
}

/** In one order, so that two moves between the same customers cannot wait for each other. */
export async function lockBoth(
  trx: AnyDb,
  ledgers: Ledgers,
  { fromCustomerId, toCustomerId }: Move,
): Promise<void> {
  for (const customerId of [fromCustomerId, toCustomerId].sort()) {
    await lockOrBeginLedger(tablesOf(trx), ledgers.scopeOf(customerId));
  }
}

/** Moves a purchase and its credit to another ledger. Each side's events tell of a transfer, and of no refund. */
export async function moveEntry(trx: AnyDb, ledgers: Ledgers, move: Move): Promise<void> {
  const { invoiceId, fromCustomerId, toCustomerId, by } = move;
  await lockBoth(trx, ledgers, move);
  let entries: LedgerEntry[] = [];
  function takeOut(ledger: Ledger): LedgerChange {
    const entry = ledger.entries.get(invoiceId);
    entries = entry && entry.transfer !== 'out' ? [entry] : [];
    return { entries: entries.map(leftBehind) };
  }
  await ledgers.update(fromCustomerId, takeOut, { trx, by, transferred: true });
  await ledgers.update(toCustomerId, () => ({ entries }), { trx, by, transferred: true });
}

/** Whether it is a plan that may be running, or a purchase to keep. */
export function isLasting(entry: LedgerEntry, now: number): boolean {
  if (entry.refunded || entry.ended) return false;
  return entry.type === 'non-consumable' || now < mayRunUntil(entry);
}

/** Whether DPI lists it under this ledger's customer, while another has it. */
export function isPaidForAnother(entry: LedgerEntry, now: number): boolean {
  return entry.transfer === 'out' && isLasting(entry, now);
}
