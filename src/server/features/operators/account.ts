import type { LedgerEntry, Order } from '../../../checkout/ledger/ledger.js';
import { isCancellable, mayCharge, mayRunUntil } from '../../../checkout/ledger/subscriptions.js';
import { isFromDpi, termsOf } from '../../../checkout/ledger/terms.js';
import type { LedgerRecord } from '../../core/customers/types.js';
import type { AuditRecord } from './types.js';

/** The `customer` operation's reply, with what is read here of the fields that features add to it. */
export interface WholeRecord extends LedgerRecord {
  audit?: AuditRecord[];
  adjustments?: {
    at: number;
    action: string;
    requestId: string;
    entitlement?: string;
    endsAt?: number;
    balance?: string;
    amount?: number;
    note?: string;
  }[];
  transfers?: { invoiceId: string; direction: 'in' | 'out'; otherCustomerId?: string }[];
}

export interface Purchase extends LedgerEntry {
  status: 'delivered' | 'pending' | 'refunded' | 'held';
  /** For a transfer, the customer on its other side. */
  otherCustomerId?: string;
  /** For a plan that has not gone past its free trial, also one that ended with it. */
  trialEndsAt?: number;
}

/** What the words about one customer are made from. */
export interface Account {
  now: number;
  /** As access is judged by them, the newest first. */
  purchases: Purchase[];
  orders: Order[];
  /** Writes a date in the agent's time zone. */
  day(at: number): string;
}

/** A bank statement takes a month to come. Anything older is unlikely to be what a viewer calls about. */
export const RECENT_MS = 45 * 86_400_000;

const LIST = new Intl.ListFormat('en-GB');

export const listOf = (names: string[]): string => LIST.format(names);
export const isGift = ({ source }: LedgerEntry): boolean => source === 'gift';
export const titleOf = ({ title, itemId }: LedgerEntry | Order): string => title || itemId;
export const priceOf = ({ price, currency }: LedgerEntry | Order): string =>
  price ? `${price} ${currency}`.trim() : '';
export const isCharging = (entry: LedgerEntry, now: number): boolean =>
  mayCharge(entry) && now < mayRunUntil(entry);

export const canCancel = (entry: LedgerEntry, now: number): boolean =>
  isCharging(entry, now) && isFromDpi(entry) && isCancellable(entry);

export const titleAndStoreOf = (entry: LedgerEntry): string =>
  `${titleOf(entry)} (${billingOf(entry).billedBy})`;

/** Another store's plan often has the same title as Samsung's, so it is told apart by its store. */
export const distinctTitleOf = (entry: LedgerEntry): string =>
  isFromDpi(entry) || isGift(entry) ? titleOf(entry) : titleAndStoreOf(entry);

/** Who takes the money, and where it is given back. Refunds always stay with the store that billed. */
export function billingOf(entry: LedgerEntry): { billedBy: string; refunds: string } {
  if (isGift(entry)) return { billedBy: '', refunds: '' };
  if (isFromDpi(entry))
    return { billedBy: 'Samsung Checkout', refunds: "Refunds are made in Samsung's DPI portal." };
  if (entry.source === 'galaxy-store') {
    const cancelling = entry.subscription
      ? 'The viewer cancels it in the Galaxy Store, on their phone. '
      : '';
    return { billedBy: 'the Galaxy Store', refunds: `${cancelling}Refunds are made by the Galaxy Store.` };
  }
  const { billedBy = String(entry.source), manageUrl } = termsOf(entry);
  return {
    billedBy,
    refunds: `It is cancelled and refunded at ${billedBy}${manageUrl ? ` (${manageUrl})` : ''}.`,
  };
}
