import { deliveryStatus } from '../../checkout/ledger/history.js';
import type { Ledger, LedgerEntry } from '../../checkout/ledger/ledger.js';
import { isHeld } from '../../server/dynamic/settle.js';
import { customerHoldings } from '../../server/entitlements/holdings.js';
import { summaryOf } from '../../server/ledger/summary.js';

const time = (at: number): string => `${new Date(at).toISOString().slice(0, 19)}Z`;

/** Text from DPI or a TV must not be able to drive the operator's terminal. */
const printable = (text: string): string => text.replace(/\p{Cc}/gu, '\ufffd');

function section(heading: string, rows: string[][]): string {
  const widths = (rows[0] ?? []).map((_, column) =>
    rows.reduce((most, row) => Math.max(most, row[column]?.length ?? 0), 0),
  );
  const lines = rows.map((row) =>
    `  ${row.map((cell, column) => printable(cell).padEnd(widths[column] ?? 0)).join('  ')}`.trimEnd(),
  );
  return [heading, ...(lines.length ? lines : ['  none'])].join('\n');
}

function sale({ invoiceId, orderedAt, itemId, price, currency }: LedgerEntry): string[] {
  return [invoiceId, time(orderedAt), itemId, `${price} ${currency}`];
}

function credit({ grant }: LedgerEntry): string {
  return grant?.credit ? `+${grant.credit.amount} ${grant.credit.balance}` : '';
}

/** A customer's ledger, for the operator to read. */
export function describeLedger(ledger: Ledger, now: number): string {
  const { entitlements, balances, syncedAt } = customerHoldings(summaryOf(ledger), now);
  const entries = [...ledger.entries.values()].sort((a, b) => a.orderedAt - b.orderedAt);
  const openOrders = [...ledger.orders.values()].filter((order) => order.dynamic && !order.invoiceId);
  return [
    `Last sync with DPI: ${syncedAt ? time(syncedAt) : 'never'}`,
    section(
      'Entitlements',
      Object.values(entitlements).map(({ name, endsAt }) => [
        name,
        endsAt ? `until ${time(endsAt)}` : 'for good',
      ]),
    ),
    section(
      'Balances',
      Object.entries(balances).map(([name, amount]) => [name, `${amount}`]),
    ),
    section(
      'Invoices',
      entries
        .filter((entry) => !isHeld(entry))
        .map((entry) => [...sale(entry), deliveryStatus(entry), credit(entry)]),
    ),
    section(
      'Spends',
      [...ledger.spends.values()].map(({ requestId, spentAt, amount, balance }) => [
        requestId,
        time(spentAt),
        `-${amount} ${balance}`,
      ]),
    ),
    section(
      'Held invoices',
      entries
        .filter(isHeld)
        .map((entry) => [
          ...sale(entry),
          entry.heldFor?.length ? `may be for ${entry.heldFor.join(', ')}` : 'fits no order',
        ]),
    ),
    section(
      'Orders for titles with no invoice',
      openOrders.map(({ itemId, placedAt, price, currency, outcome }) => [
        itemId,
        time(placedAt),
        `${price} ${currency}`,
        outcome,
      ]),
    ),
  ].join('\n\n');
}
