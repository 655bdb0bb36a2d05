import { own } from '../../../checkout/ledger/by-name.js';
import type { LedgerEntry } from '../../../checkout/ledger/ledger.js';
import { endedOutsideEntry, outsideEntry } from '../../../checkout/ledger/outside-plans.js';
import { RENEWAL_GRACE_MS, termsOf } from '../../../checkout/ledger/terms.js';
import type { OutsidePlan } from '../../../checkout/ledger/types.js';
import type { StripeSubscription } from './schemas.js';
import type { StripeOptions } from './types.js';

const DAY_MS = 24 * 3_600_000;
const WEEK_MS = 7 * DAY_MS;
const STRIPE = { source: 'stripe', store: 'stripe' } as const;

type Settings = Pick<StripeOptions, 'billedBy' | 'manageUrl' | 'products'>;

/** One product of a subscription, as if its present period were paid for. */
interface StripePlan extends OutsidePlan {
  endsAt: number;
  productId: string;
  periodStart?: number;
}

/** It gives nothing, and will never charge again. */
export function isOver({ status }: StripeSubscription): boolean {
  return status === 'canceled' || status === 'incomplete_expired';
}

export function isPaidUp({ status }: StripeSubscription): boolean {
  return status === 'active' || status === 'trialing';
}

/** A plan for each product that the settings name. Its ID stays the same through renewals and changes of price. */
export function plansOf(
  subscription: StripeSubscription,
  { billedBy, manageUrl, products }: Settings,
): StripePlan[] {
  if (isOver(subscription)) return [];
  const items = subscription.items.data.toSorted((a, b) => a.current_period_end - b.current_period_end);
  // Of two items of one product, the one that lasts longer counts.
  const plans = new Map<string, StripePlan>();
  for (const { price, current_period_start, current_period_end } of items) {
    const product = own(products, price.product);
    if (!product) continue;
    // A cancellation may lie several periods ahead, and the plan renews until then.
    const stopsAt =
      subscription.cancel_at ?? (subscription.cancel_at_period_end ? current_period_end : Infinity);
    plans.set(price.product, {
      id: `${subscription.id}/${price.product}`,
      entitlements: [...new Set([product.entitlement].flat())],
      billedBy,
      manageUrl,
      title: product.title,
      renews: stopsAt > current_period_end,
      endsAt: Math.min(stopsAt, current_period_end),
      productId: price.product,
      periodStart: current_period_start ?? undefined,
    });
  }
  return [...plans.values()];
}

/** When access ends for a plan that is not paid up. `startedAt` means that it never gave any. */
function unpaidEnd(
  status: string,
  plan: StripePlan,
  startedAt: number,
  now: number,
  known?: LedgerEntry,
): number {
  if (status === 'past_due') {
    // Stripe goes on starting new periods, so the grace counts from the first that was not paid.
    if (known?.subscription?.status === 'payment-failed') return known.endsAt ?? startedAt;
    return Math.min(known?.endsAt ?? plan.periodStart ?? now, now) + RENEWAL_GRACE_MS;
  }
  if (!known?.endsAt) return startedAt;
  // A status that we do not know adds no time, and takes none that was paid for.
  return ['unpaid', 'paused', 'incomplete'].includes(status) ? Math.min(known.endsAt, now) : known.endsAt;
}

/** Stripe starts a period before it charges for it. Until then the grace covers the plan, for a day or so. */
function paidEnd(
  { latest_invoice: invoice }: StripeSubscription,
  plan: StripePlan,
  now: number,
  known?: LedgerEntry,
): number {
  const isDraft = typeof invoice === 'object' && invoice?.status === 'draft';
  const lastEnd = (known?.subscription?.renews && known.endsAt) || 0;
  return isDraft && plan.renews && lastEnd <= now && now < lastEnd + DAY_MS ? lastEnd : plan.endsAt;
}

/** An invoice for a change, such as a dearer price, can fail in a period that has been paid for. */
function owesOnlyForChange({ status, latest_invoice: invoice }: StripeSubscription): boolean {
  return (
    status === 'past_due' && typeof invoice === 'object' && invoice?.billing_reason === 'subscription_update'
  );
}

/** `entries` are those that the ledger has of the subscription. */
function entryOf(
  subscription: StripeSubscription,
  plan: StripePlan,
  now: number,
  entries: LedgerEntry[],
): LedgerEntry {
  const { status, start_date } = subscription;
  const known = entries.find(({ outside }) => outside?.id === plan.id);
  const orderedAt = known?.orderedAt ?? start_date ?? now;
  const entry = { ...outsideEntry(plan, STRIPE, now, known), itemId: plan.productId, orderedAt };
  if (isPaidUp(subscription)) {
    const endsAt = paidEnd(subscription, plan, now, known);
    const keptUntilRead = (plan.renews && now < endsAt + RENEWAL_GRACE_MS) || undefined;
    return { ...entry, endsAt, terms: { ...termsOf(entry), keptUntilRead } };
  }

  // A product that takes another's place has the grace that the other would have had.
  const running = status === 'past_due' ? [known, ...entries].find((one) => one && !one.ended) : undefined;
  const paidUntil = (owesOnlyForChange(subscription) && known?.endsAt) || 0;
  const endsAt = Math.max(paidUntil, unpaidEnd(status, plan, orderedAt, now, running ?? known));
  // It may charge again, so it stays off sale while daily reads say so. In whole weeks, so that few reads write.
  const offSaleMs = Math.max(1, Math.ceil((now - endsAt) / WEEK_MS) + 1) * WEEK_MS;
  return {
    ...entry,
    endsAt,
    subscription: { status: 'payment-failed', renews: false },
    terms: { ...termsOf(entry), retriesPayments: true, offSaleMs },
  };
}

export function subscriptionIdOf({ source, outside }: LedgerEntry): string | undefined {
  return source === 'stripe' ? outside?.id.split('/')[0] : undefined;
}

/** The entries of one subscription among those of a ledger. */
export function entriesOfSubscription(subscriptionId: string, entries: Iterable<LedgerEntry>): LedgerEntry[] {
  return [...entries].filter(
    (entry) => subscriptionIdOf(entry) === subscriptionId && entry.transfer !== 'out',
  );
}

/** What a subscription's entries must now be, given those that a ledger has of it. A product that has left it ends. */
export function entriesOf(
  subscription: StripeSubscription,
  settings: Settings,
  known: LedgerEntry[],
  now: number,
): LedgerEntry[] {
  const plans = plansOf(subscription, settings);
  const gone = known.filter((entry) => !entry.ended && !plans.some(({ id }) => id === entry.outside?.id));
  return [
    ...plans.map((plan) => entryOf(subscription, plan, now, known)),
    ...gone.map((entry) => endedOutsideEntry(entry, now)),
  ];
}
