import { type CheckoutError, toCheckoutError } from '../../base/error.js';
import type { Backend, Customer } from '../engine/ports.js';
import type { LedgerEntry, PaymentReport } from '../ledger/ledger.js';
import { CLOCK_SKEW_MS } from '../ledger/orders.js';
import type { Statement } from '../ledger/statement.js';
import { mayCharge, showsClockAhead } from '../ledger/subscriptions.js';
import { isFromDpi } from '../ledger/terms.js';
import type { Clock } from './clock.js';
import { type SingleFlight, singleFlight } from './single-flight.js';

/** An app that stays open syncs every four to eight hours, at a random time so that TVs do not all call together. */
const ROUTINE_SYNC_MS = 4 * 3_600_000;

/**
 * One customer's purchases, as far as they are known. Work under way stays with the customer who began it,
 * so nothing of it can reach the next viewer.
 */
export interface CustomerPurchases {
  customer: Customer;
  statement?: Statement;
  /** The Samsung Checkout plans that this TV last saw renewing under other customers. */
  plansOfOthers?: LedgerEntry[];
  /** A sync has succeeded during this launch. */
  confirmed: boolean;
  /** When the latest sync that has answered or failed began; 0 while the first is awaited. */
  checkedAt: number;
  nextSyncAt: number;
  error?: CheckoutError;
  problems: CheckoutError[];
  /** Invoices whose apply waits for reconnect, resume, relaunch or restore. */
  resting: string[];
  sync: SingleFlight;
  /** Shows the statement that a call to the backend resolves to. */
  track(call: Promise<Statement>): Promise<Statement>;
  /** Records what the sheet said. It never rejects: a report that fails is kept for the next sync. */
  report(orderId: string, report: PaymentReport): Promise<void>;
  /** Closes an order that will get no sheet, at the latest before the next sync. Nothing waits for it. */
  abandon(orderId: string): void;
}

export function openPurchases(
  customer: Customer,
  backend: Backend,
  clock: Clock,
  changed: () => void,
): CustomerPurchases {
  const unsent = new Map<string, PaymentReport>();

  function show(statement: Statement): void {
    const orders = statement.orders.map((order) => ({ ...order, ...unsent.get(order.orderId) }));
    purchases.statement = unsent.size ? { ...statement, orders } : statement;
    changed();
  }

  /** Calls overlap, so one that was overtaken shows its statement only if that is the newer. */
  function showFrom(shownAtStart: Statement | undefined, statement: Statement): void {
    const shown = purchases.statement;
    // What was read without storage has no balances, and must not replace a whole statement.
    if (shown?.syncedAt && !statement.syncedAt) return;
    if (!shown || shown === shownAtStart || statement.revision > shown.revision) show(statement);
  }

  async function track(call: Promise<Statement>): Promise<Statement> {
    const shownAtStart = purchases.statement;
    const statement = await call;
    showFrom(shownAtStart, statement);
    return statement;
  }

  async function report(orderId: string, { outcome, reportedInvoiceId }: PaymentReport): Promise<void> {
    const payment = { outcome, reportedInvoiceId };
    try {
      await track(backend.reportPayment(customer, orderId, payment));
      unsent.delete(orderId);
    } catch {
      unsent.set(orderId, payment);
      if (purchases.statement) show(purchases.statement);
    }
  }

  // A failure here is the sync's failure too, which reports it.
  const remembered = backend.lastKnown(customer).then(
    (statement) => statement && !purchases.statement && show(statement),
    () => {},
  );

  const othersRead = backend.plansOfOthers(customer).then(
    (entries) => {
      const renewing = entries.filter(
        (entry) => isFromDpi(entry) && mayCharge(entry) && entry.transfer !== 'out',
      );
      if (renewing.length) purchases.plansOfOthers = renewing;
    },
    () => {},
  );

  async function sync(): Promise<void> {
    const startedAt = clock.now();
    await remembered;
    for (const [orderId, payment] of Array.from(unsent)) await report(orderId, payment);
    try {
      const shownAtStart = purchases.statement;
      const onChange = (statement: Statement): void => showFrom(shownAtStart, statement);
      const { statement, resting, problems, error, time } = await backend.sync(customer, {
        resting: purchases.resting,
        onChange,
      });
      if (time) clock.correct(time);
      else if (!error && !clock.isChecked() && showsClockAhead(statement.entries, clock.now()))
        clock.forget();
      Object.assign(purchases, { problems, error, resting: purchases.resting.concat(resting) });
      onChange(statement);
    } catch (cause) {
      purchases.error = toCheckoutError(cause);
    }
    await othersRead;
    purchases.confirmed = purchases.confirmed || !purchases.error;
    // `startedAt` may be by a clock that was ahead, and has been put back since.
    const listedBy = purchases.error ? Infinity : (purchases.statement?.syncedAt || Infinity) + CLOCK_SKEW_MS;
    purchases.checkedAt = Math.max(1, Math.min(startedAt, listedBy, clock.now()));
    purchases.nextSyncAt = clock.now() + ROUTINE_SYNC_MS * (1 + Math.random());
    clock.save();
  }

  const purchases: CustomerPurchases = {
    customer,
    confirmed: false,
    checkedAt: 0,
    nextSyncAt: 0,
    problems: [],
    resting: [],
    sync: singleFlight(sync, changed),
    track,
    report,
    abandon(orderId) {
      unsent.set(orderId, { outcome: 'cancelled' });
      report(orderId, { outcome: 'cancelled' });
    },
  };
  return purchases;
}
