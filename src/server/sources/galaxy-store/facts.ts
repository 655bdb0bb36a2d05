import { asFlag, asPositive, asText, type Fields } from '../../../base/fields.js';
import { own } from '../../../checkout/ledger/by-name.js';
import type { GalaxyEvent, GalaxyEventName } from './types.js';

/** What the phone app passed with a purchase, which may name its customer. */
export interface CustomerFields {
  obfuscatedAccountId?: string;
  passThroughParam?: string;
}

/** What one event says of a purchase. */
export interface Fact extends CustomerFields {
  id: string;
  name: PurchaseEventName;
  signedAt: number;
  /** The item's purchase, or the one that started the subscription. */
  purchaseId: string;
  /** The payment that it tells of, where that may be a later one. */
  paymentId?: string;
  /** A payment of the subscription that this one takes over from. */
  replacesId?: string;
  itemId?: string;
  until?: number;
  renewsAt?: number;
  agreed?: boolean;
  test: boolean;
}

type PurchaseEventName = Exclude<GalaxyEventName, 'TEST' | 'ORDER_HISTORY_DELETED'>;

/** The fields that hold an event's IDs. `recurs`: it can happen again with the very same data. */
interface Layout {
  purchase: string;
  payment?: string;
  replaces?: string;
  item?: string;
  recurs?: true;
}

const RENEWAL: Layout = { purchase: 'firstPurchaseId', payment: 'renewedPurchaseId' };

/** Events that were signed in the same second count in this order. */
const LAYOUTS: Record<PurchaseEventName, Layout> = {
  ITEM_PURCHASED: { purchase: 'purchaseId' },
  ITEM_REFUNDED: { purchase: 'purchaseId' },
  ARS_SUBSCRIBED: { purchase: 'purchaseId' },
  ARS_UPDOWNGRADED: { purchase: 'newPurchaseId', replaces: 'oldPurchaseId', item: 'newItemId' },
  ARS_RENEWED: RENEWAL,
  ARS_IN_GRACE_PERIOD: { purchase: 'firstPurchaseId' },
  ARS_OUT_GRACE_PERIOD: RENEWAL,
  ARS_PRICECHANGE_AGREED: { purchase: 'firstPurchaseId', recurs: true },
  ARS_REFUNDED: { purchase: 'firstPurchaseId', payment: 'refundedPurchaseId' },
  ARS_UNSUBSCRIBED: { purchase: 'firstPurchaseId', recurs: true },
  ARS_RESUBSCRIBED: { purchase: 'resubscribedPurchaseId', replaces: 'firstPurchaseId', recurs: true },
};
const NAMES = Object.keys(LAYOUTS);

/** Two times this close tell of one moment, also when one is by our clock and one by Samsung's. */
export const SAME_MOMENT_MS = 60_000;

/** Well over a customer's ID, so that a text which was cut is nobody's. */
const LONGEST_TEXT = 1000;

/** As seconds this is past the year 5000, and as milliseconds it is in 1973. */
const MILLISECONDS_FROM = 1e11;

/** Milliseconds, from seconds, from milliseconds, or from `YYYY-MM-DD HH:mm:ss` in GMT. */
export function asMoment(value: unknown): number | undefined {
  const count = asPositive(value);
  if (count) return count < MILLISECONDS_FROM ? count * 1000 : count;
  const parts = /^(\d{4}-\d\d-\d\d)[ T](\d\d:\d\d:\d\d)(?:\.\d+)? ?(?:GMT|UTC|Z)?$/.exec(asText(value) ?? '');
  return (parts && Date.parse(`${parts[1]}T${parts[2]}Z`)) || undefined;
}

/** Cuts each text that is far longer than any ID, since a phone app's user can choose some of them. */
export function withBoundedText<Value>(value: Value): Value {
  return JSON.parse(JSON.stringify(value), (_, field) =>
    typeof field === 'string' ? field.slice(0, LONGEST_TEXT) : field,
  );
}

export function customerFieldsOf(fields: Fields): CustomerFields {
  return {
    obfuscatedAccountId: asText(fields.obfuscatedAccountId),
    passThroughParam: asText(fields.passThroughParam),
  };
}

export function happensOnce(name: string): boolean {
  const layout = own(LAYOUTS, name);
  return !!layout && !layout.recurs;
}

/** Nothing for an event that we do not know, or that names no purchase. */
export function factOf({ id, name, signedAt, data }: GalaxyEvent): Fact | undefined {
  const layout = own(LAYOUTS, name);
  const field = (key?: string): string | undefined => (key ? asText(data[key]) : undefined);
  const purchaseId = field(layout?.purchase);
  if (!layout || !purchaseId) return undefined;
  const renewsAt = asMoment(data.scheduledTimeOfRenewal);
  const graceEnd = name === 'ARS_IN_GRACE_PERIOD' ? asMoment(data.gracePeriodEndDate) : undefined;
  return {
    id,
    name: name as PurchaseEventName,
    signedAt,
    purchaseId,
    paymentId: field(layout.payment),
    replacesId: field(layout.replaces),
    itemId: field(layout.item ?? 'itemId'),
    until: graceEnd ?? asMoment(data.validUntil) ?? renewsAt,
    renewsAt,
    agreed: asFlag(data.agreeYn),
    // `betaTestYn` does not count: a beta tester with no licence really pays.
    test: asFlag(data.testPayYn) === true,
    ...customerFieldsOf(data),
  };
}

/** The end of the time that an event says is paid for; 0 if it tells of no payment for a subscription. */
export function paidUntilOf({ name, until = 0 }: Fact): number {
  return name === 'ARS_UNSUBSCRIBED' ||
    name === 'ARS_IN_GRACE_PERIOD' ||
    name === 'ARS_REFUNDED' ||
    name === 'ARS_PRICECHANGE_AGREED'
    ? 0
    : until;
}

/** The order in which things happened, which owes nothing to the order in which we heard of them. */
export function inSamsungOrder(facts: Fact[]): Fact[] {
  const isLater = (fact: Fact): number => Number(fact.name !== 'ARS_SUBSCRIBED');
  return facts.toSorted(
    (a, b) =>
      isLater(a) - isLater(b) ||
      a.signedAt - b.signedAt ||
      NAMES.indexOf(a.name) - NAMES.indexOf(b.name) ||
      (a.until ?? 0) - (b.until ?? 0) ||
      (a.id < b.id ? -1 : 1),
  );
}
