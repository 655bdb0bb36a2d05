import * as v from 'valibot';
import type { Reply, WireError } from '../../checkout/engine/wire.js';
import type { Operations } from '../admin/types.js';
import type { CustomerHoldings } from '../entitlements/types.js';
import type { CheckoutEvent } from '../events/types.js';

// What the server answers. Nothing is checked against these at run time, and later releases may add fields.

/** A schema that the compiler holds to the fields of a type, where a text field may be any text. */
type Describes<Type> = v.GenericSchema<unknown, Widened<Type>>;
type Widened<Type> = Type extends string
  ? string
  : Type extends object
    ? { [Field in keyof Type]: Widened<Type[Field]> }
    : Type;

const [text, number, flag] = [v.string(), v.number(), v.boolean()];
const maybeText = v.optional(text);
const time = v.pipe(v.number(), v.description('Milliseconds since 1970'));
const maybeTime = v.optional(time);
const credit = v.object({ balance: text, amount: number });
const priced = { title: text, price: text, currency: text };
const subscription = v.optional(v.object({ status: text, renews: flag, nextPaymentAt: maybeTime }));
const grant = v.object({
  entitlement: maybeText,
  entitlements: v.optional(v.array(text)),
  credit: v.optional(credit),
});
const balances = v.record(text, number);

const problem = v.object({
  code: text,
  message: text,
  retryable: flag,
  samsungCode: maybeText,
}) satisfies Describes<WireError>;
export const failure = v.object({ error: problem });

const entitlement = v.object({
  name: text,
  invoiceId: text,
  productId: text,
  title: text,
  type: text,
  source: text,
  endsAt: maybeTime,
  subscription,
  inGrace: flag,
});
export const holdings = v.object({
  entitlements: v.record(text, entitlement),
  balances,
  syncedAt: time,
}) satisfies Describes<CustomerHoldings>;

const entry = v.object({
  invoiceId: text,
  itemId: text,
  type: text,
  source: maybeText,
  ...priced,
  orderedAt: time,
  seenAt: time,
  refunded: flag,
  applied: flag,
  endsAt: maybeTime,
  subscription,
  grant: v.optional(grant),
});
const order = v.object({
  orderId: text,
  itemId: text,
  ...priced,
  placedAt: time,
  outcome: text,
  invoiceId: maybeText,
});
const problems = { problems: v.optional(v.array(problem)), error: v.optional(problem) };

export const catalogReply = v.object({
  products: v.array(v.object({ id: text, type: text, ...priced, grant })),
  ...problems,
}) satisfies Describes<Pick<Reply, 'products'>>;

export const statementReply = v.object({
  statement: v.object({
    revision: number,
    syncedAt: time,
    entries: v.array(entry),
    orders: v.array(order),
    balances: v.array(v.tuple([text, number])),
  }),
  resting: v.optional(v.array(text)),
  time: maybeTime,
  carryOver: v.optional(flag),
  ...problems,
}) satisfies Describes<Omit<Reply, 'products'>>;

export const webhookBody = v.object({
  type: v.picklist([
    'purchase.delivered',
    'purchase.refunded',
    'subscription.renewed',
    'subscription.cancelled',
    'subscription.payment_failed',
    'entitlement.ended',
  ]),
  timestamp: text,
  data: v.object({
    appId: text,
    zone: text,
    customerId: text,
    sequence: number,
    invoiceId: text,
    productId: text,
    productType: text,
    source: text,
    ...priced,
    orderedAt: time,
    refunded: flag,
    entitlements: v.array(text),
    credit: v.optional(credit),
    endsAt: maybeTime,
    subscription,
    resumed: v.optional(v.literal(true)),
    entitlement: maybeText,
    access: v.record(text, v.object({ endsAt: maybeTime })),
    balances,
  }),
}) satisfies Describes<Omit<CheckoutEvent, 'id'>>;

const unsent = v.array(v.object({ to: text, status: text, attempts: number, error: maybeText }));
const events = v.array(v.object({ id: text, ...webhookBody.entries, unsent }));
const galaxyEvents = v.array(
  v.object({
    id: text,
    name: text,
    signedAt: time,
    receivedAt: time,
    data: v.record(text, v.unknown()),
    outcome: text,
    purchaseId: maybeText,
    customerId: maybeText,
  }),
);
const adjustment = v.object({
  action: text,
  at: time,
  requestId: text,
  balance: maybeText,
  amount: v.optional(number),
  entitlement: maybeText,
  endsAt: maybeTime,
  note: maybeText,
});
const customer = v.object({
  customerId: text,
  country: maybeText,
  nextRefreshAt: maybeTime,
  ...holdings.entries,
  purchases: v.array(v.object({ ...entry.entries, status: text })),
  orders: v.array(order),
  spends: v.array(v.object({ requestId: text, ...credit.entries, spentAt: time })),
  adjustments: v.array(adjustment),
  events,
  galaxyEvents,
  timeline: v.array(v.object({ at: time, type: text, invoiceId: maybeText, text })),
});
const heldInvoice = v.object({
  customerId: text,
  invoiceId: text,
  productId: text,
  price: text,
  currency: text,
  orderedAt: time,
  heldFor: v.array(text),
});
const card = v.object({
  cardId: text,
  refId: text,
  event: text,
  signedAt: time,
  country: maybeText,
  callback: maybeText,
});

export const OPERATION_REPLIES: {
  [Name in keyof Operations]: [summary: string, reply: Describes<Awaited<ReturnType<Operations[Name]>>>];
} = {
  customer: ['Everything that is held of a customer, with a timeline', customer],
  entitlements: ["A customer's entitlements and balances", holdings],
  refresh: [
    "Read a customer's invoices from DPI now",
    v.object({ ...holdings.entries, problems: v.array(problem) }),
  ],
  grant: ['Give a balance or an entitlement', holdings],
  revoke: ['Take from a balance, or end the gifts of an entitlement', holdings],
  spend: ['Spend for a customer', holdings],
  cancel: ["Cancel a customer's subscription", holdings],
  erase: ['Remove a customer from every table', v.object({ erased: flag })],
  events: ['List events, the newest first', v.object({ events })],
  resend: ['Send one event again, or all that failed', v.object({ resent: number })],
  held: ['List the invoices that wait to be settled', v.object({ invoices: v.array(heldInvoice) })],
  settle: ['Say which title a held invoice paid for', holdings],
  galaxyEvents: ["List the Galaxy Store's notifications", v.object({ events: galaxyEvents })],
  galaxyAssign: ['Give a Galaxy Store purchase to a customer', holdings],
  walletCards: ["Read Samsung Wallet's card states", v.object({ cards: v.array(card) })],
};
