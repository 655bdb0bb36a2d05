import * as v from 'valibot';
import type { WireError } from '../../checkout/engine/wire.js';
import { type CheckoutEvent, EVENT_TYPES } from './events/types.js';
import type { CustomerHoldings } from './ledger/read.js';

// What replies share, for OpenAPI. Nothing is checked against these at run time.

/** A schema that the compiler holds to the fields of a type, where a text field may be any text. */
export type Describes<Type> = v.GenericSchema<unknown, Widened<Type>>;
type Widened<Type> = Type extends string
  ? string
  : Type extends object
    ? { [Field in keyof Type]: Widened<Type[Field]> }
    : Type;

const [text, number, flag] = [v.string(), v.number(), v.boolean()];
const maybeText = v.optional(text);
const time = v.pipe(v.number(), v.description('Milliseconds since 1970'));
const maybeTime = v.optional(time);
const maybeNumber = v.optional(number);
const maybeFlag = v.optional(flag);
const names = v.optional(v.union([text, v.array(text)]));
const credit = v.object({ balance: text, amount: number });
const priced = { title: text, price: text, currency: text };
const subscription = v.optional(v.object({ status: text, renews: flag, nextPaymentAt: maybeTime }));
const grant = v.object({
  entitlement: maybeText,
  entitlements: v.optional(v.array(text)),
  credit: v.optional(credit),
});
const balances = v.record(text, number);
const dynamic = v.object({ itemId: text, info: text, shareCategory: maybeText, taxCategory: maybeText });
const localized = v.optional(v.union([text, v.record(text, text)]));

const problem = v.object({
  code: text,
  message: text,
  retryable: flag,
  samsungCode: maybeText,
}) satisfies Describes<WireError>;
const failure = v.object({ error: problem });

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
  billedBy: maybeText,
  manageUrl: maybeText,
  trialEndsAt: maybeTime,
});
const holdings = v.object({
  entitlements: v.record(text, entitlement),
  balances,
  syncedAt: time,
}) satisfies Describes<CustomerHoldings>;

const entry = v.object({
  invoiceId: text,
  itemId: text,
  dynamicId: maybeText,
  type: text,
  source: maybeText,
  ...priced,
  orderedAt: time,
  seenAt: time,
  refunded: flag,
  applied: flag,
  appliedAt: maybeTime,
  periodMinutes: maybeNumber,
  endsAt: maybeTime,
  ended: maybeFlag,
  laterEnds: v.optional(v.array(v.tuple([text, time]))),
  subscription,
  activeAt: maybeTime,
  unlocks: names,
  heldFor: v.optional(v.array(text)),
  grant: v.optional(grant),
  country: maybeText,
  terms: v.optional(
    v.object({
      graceMs: number,
      keptUntilRead: maybeFlag,
      retriesPayments: flag,
      offSaleMs: number,
      cancellable: flag,
      fixedGrant: maybeFlag,
      billedBy: maybeText,
      manageUrl: maybeText,
    }),
  ),
  outside: v.optional(v.object({ store: text, id: text })),
  refundedPayments: maybeNumber,
  replacedBy: maybeText,
  cancelledAt: maybeTime,
  transfer: maybeText,
  readAt: maybeTime,
});
const order = v.object({
  orderId: text,
  itemId: text,
  ...priced,
  placedAt: time,
  clockChecked: maybeFlag,
  outcome: text,
  reportedInvoiceId: maybeText,
  country: maybeText,
  replaces: v.optional(v.array(text)),
  invoiceId: maybeText,
  dynamic: v.optional(v.object({ ...dynamic.entries, unlocks: names, periodMinutes: maybeNumber })),
});
const product = v.object({
  id: text,
  type: text,
  ...priced,
  description: maybeText,
  image: maybeText,
  periodMinutes: maybeNumber,
  cycle: v.optional(v.object({ unit: text, every: number, payments: maybeNumber, trialDays: maybeNumber })),
  dynamic: v.optional(dynamic),
  grant,
  replaces: v.optional(v.array(text)),
  presentation: v.optional(
    v.object({
      title: localized,
      description: localized,
      hidden: maybeFlag,
      open: maybeText,
      openLabel: localized,
    }),
  ),
});

const event = v.object({
  type: v.picklist(EVENT_TYPES),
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
    store: maybeText,
    resumed: v.optional(v.literal(true)),
    deliveredBefore: v.optional(v.literal(true)),
    transferred: v.optional(v.literal(true)),
    overlaps: v.optional(v.array(text)),
    entitlement: maybeText,
    access: v.record(text, v.object({ endsAt: maybeTime })),
    balances,
  }),
}) satisfies Describes<Omit<CheckoutEvent, 'id'>>;

const unsent = v.array(v.object({ to: text, status: text, attempts: number, error: maybeText }));
const events = v.array(v.object({ id: text, ...event.entries, unsent }));

/** The parts that an operation's or a route's `output` is made of. */
export const reply = {
  text,
  maybeText,
  number,
  maybeNumber,
  flag,
  maybeFlag,
  time,
  maybeTime,
  credit,
  problem,
  failure,
  holdings,
  entry,
  order,
  product,
  event,
  events,
};
