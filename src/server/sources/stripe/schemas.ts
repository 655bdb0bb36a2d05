import * as v from 'valibot';

// As much of Stripe's objects as we read. Stripe adds fields, and those are ignored.

const stripeId = v.pipe(v.string(), v.regex(/^[\w-]{1,200}$/));

/** A reference is an ID, or the object itself where it was expanded. */
const reference = v.union([
  stripeId,
  v.pipe(
    v.object({ id: stripeId }),
    v.transform(({ id }) => id),
  ),
]);
/** Stripe counts in seconds, and we in milliseconds. */
const time = v.pipe(
  v.number(),
  v.transform((seconds) => seconds * 1000),
);
const metadata = v.nullish(v.record(v.string(), v.unknown()), {});
/** Only search needs it, so an odd one is no reason to refuse a subscription. */
const searchTerm = v.fallback(v.optional(v.pipe(v.string(), v.regex(/^[ -~]{1,200}$/))), undefined);

export const itemSchema = v.object({
  price: v.object({ product: reference }),
  current_period_start: v.nullish(time),
  current_period_end: time,
});

export const customerSchema = v.object({ id: stripeId, metadata, invoice_prefix: searchTerm });

/** A draft has no number yet. */
const invoiceSchema = v.object({
  id: searchTerm,
  number: searchTerm,
  status: v.nullish(v.string()),
  billing_reason: v.nullish(v.string()),
});

export const subscriptionSchema = v.object({
  id: stripeId,
  /** Stripe may add statuses. */
  status: v.string(),
  customer: v.nullish(v.union([stripeId, customerSchema])),
  metadata,
  latest_invoice: v.nullish(v.union([stripeId, invoiceSchema])),
  start_date: v.nullish(time),
  cancel_at: v.nullish(time),
  cancel_at_period_end: v.nullish(v.boolean()),
  items: v.object({ data: v.array(itemSchema), has_more: v.nullish(v.boolean()) }),
});

export const sessionSchema = v.object({ client_reference_id: v.nullish(v.string()), metadata });

const optionalReference = v.fallback(v.nullish(reference), undefined);

/** An event's shape follows the seller's API version, so only its IDs are taken, from wherever a version has them. */
export const eventSchema = v.object({
  type: v.string(),
  livemode: v.boolean(),
  data: v.object({
    object: v.object({
      id: v.fallback(v.optional(stripeId), undefined),
      subscription: optionalReference,
      client_reference_id: v.optional(v.unknown()),
      parent: v.fallback(
        v.nullish(
          v.object({ subscription_details: v.nullish(v.object({ subscription: optionalReference })) }),
        ),
        undefined,
      ),
    }),
  }),
});

export type StripeSubscription = v.InferOutput<typeof subscriptionSchema>;
export type StripeEvent = v.InferOutput<typeof eventSchema>;
