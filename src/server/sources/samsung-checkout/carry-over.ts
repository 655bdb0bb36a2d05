import type { Requests } from '../../../checkout/engine/wire.js';
import type { Ledger, LedgerEntry, Spend } from '../../../checkout/ledger/ledger.js';
import { grantOf, type ProductTable } from '../../../checkout/ledger/products.js';
import { isFromDpi } from '../../../checkout/ledger/terms.js';
import type { Credit } from '../../../checkout/ledger/types.js';

/** What the server's own settings say that an invoice of Samsung Checkout is worth. */
function creditOf({ source, type, itemId }: LedgerEntry, table: ProductTable): Credit | undefined {
  return !isFromDpi({ source }) || type === 'unknown' ? undefined : grantOf(table, itemId, type).credit;
}

/**
 * Takes over a TV's own balances. Each invoice that the TV credited, and that DPI lists as this customer's
 * and applied, gets its credit here, and what the TV had used is written as a spend. An invoice takes a
 * credit only once, so a repeat or another TV adds nothing for it, and its refund takes the credit back.
 */
export function carryOver(
  ledger: Ledger,
  claim: Requests['carry-over'],
  table: ProductTable,
  now: number,
): { entries: LedgerEntry[]; spends: Spend[] } {
  const left = new Map(claim.balances);
  const entries: LedgerEntry[] = [];
  const spends: Spend[] = [];
  const uncredited: [LedgerEntry, Credit][] = [];

  for (const invoiceId of new Set(claim.invoiceIds)) {
    const entry = ledger.entries.get(invoiceId);
    const credit = entry && (entry.grant?.credit ?? creditOf(entry, table));
    if (!entry || !credit) continue;
    if (entry.applied && entry.grant && !entry.grant.credit) uncredited.push([entry, credit]);
    // The server delivers this one itself, or has, so the TV's balance holds it a second time.
    else left.set(credit.balance, (left.get(credit.balance) ?? 0) - credit.amount);
  }

  for (const [entry, credit] of uncredited) {
    const { balance, amount } = credit;
    const kept = Math.max(0, Math.min(amount, left.get(balance) ?? 0));
    left.set(balance, (left.get(balance) ?? 0) - kept);
    entries.push({ ...entry, grant: { ...entry.grant, credit } });
    // No spend of a TV's can have this ID, as theirs hold no control characters.
    const requestId = `carry-over\t${entry.invoiceId}`;
    if (kept < amount) spends.push({ requestId, balance, amount: amount - kept, spentAt: now });
  }
  return { entries, spends };
}
