import type {
  BillingCycle,
  Entitlement,
  OfferedProduct,
  Product,
  ProductType,
  Subscription,
} from '../../index.js';
import type { Text } from './text.js';

const DAY_MINUTES = 24 * 60;

export function titleOf(text: Text, { title, presentation }: Product): string {
  return text.localize(presentation?.title) || title;
}

export function descriptionOf(text: Text, { description, presentation }: Product): string | undefined {
  return text.localize(presentation?.description) || description;
}

export function durationText({ t }: Text, minutes: number): string {
  // "48 hours" is how a short pass is sold; days take over from three.
  if (minutes % DAY_MINUTES === 0 && minutes > 2 * DAY_MINUTES)
    return t('days', { count: minutes / DAY_MINUTES });
  return minutes % 60 === 0 ? t('hours', { count: minutes / 60 }) : t('minutes', { count: minutes });
}

/** Twelve months read as a year. */
function spokenCycle({ unit, every }: BillingCycle): { unit: BillingCycle['unit'] | 'year'; count: number } {
  return unit === 'month' && every % 12 === 0 ? { unit: 'year', count: every / 12 } : { unit, count: every };
}

/** The price with what it pays for: "$9.99 a month". */
export function priceText(text: Text, product: Product): string {
  const price = text.price(product);
  const { cycle, periodMinutes } = product;
  if (cycle) {
    const { unit, count } = spokenCycle(cycle);
    return text.t(`price.${unit}`, { price, count });
  }
  return periodMinutes ? text.t('price.period', { price, period: durationText(text, periodMinutes) }) : price;
}

/** What the price pays for, to stand under it: "a month". */
export function periodText(text: Text, { cycle, periodMinutes, type }: Product): string {
  if (cycle) {
    const { unit, count } = spokenCycle(cycle);
    return text.t(`per.${unit}`, { count });
  }
  if (periodMinutes) return text.t('per.period', { period: durationText(text, periodMinutes) });
  return text.t(type === 'non-consumable' ? 'access.forever' : `kind.${type}`);
}

/** A product's type, as the viewer knows it. */
export function kindOf({ type, dynamic }: Product): ProductType | 'rental' {
  return dynamic && type === 'limited-period' ? 'rental' : type;
}

/** The words on the button that charges. */
export function buyText(text: Text, product: Product | OfferedProduct): string {
  if ('trialEligible' in product && trialDaysOf(product)) return text.t('plan.trial');
  if (product.type === 'subscription') return text.t('subscribe', { price: priceText(text, product) });
  return text.t(kindOf(product) === 'rental' ? 'rent' : 'buy', { price: text.price(product) });
}

/** The price on a tile. Rentals and titles to keep share a rail, so each says which it is. */
export function offerText(text: Text, product: Product): string {
  const { dynamic, periodMinutes } = product;
  if (!dynamic) return priceText(text, product);
  const buy = buyText(text, product);
  return periodMinutes ? `${buy} · ${durationText(text, periodMinutes)}` : buy;
}

export function isForSale({ owned, pending, blockedBy }: OfferedProduct): boolean {
  return !owned && !pending && !blockedBy;
}

/** The free days that this viewer would get, or 0. */
export function trialDaysOf(product: OfferedProduct): number {
  return (product.trialEligible && isForSale(product) && product.cycle?.trialDays) || 0;
}

export interface Status {
  tone: 'good' | 'waiting' | 'offer' | 'plain';
  text: string;
}

/** A badge speaks of its own product. A monthly plan keeps the yearly one off sale, but does not make it active. */
export function statusOf({ t }: Text, product: OfferedProduct): Status | undefined {
  const { id, type, access, blockedBy } = product;
  if (product.pending) {
    const ownPlan = !blockedBy || (blockedBy.productId === id && !blockedBy.transferred);
    return ownPlan ? { tone: 'waiting', text: t('pending') } : undefined;
  }
  if (product.owned) {
    if (access && access.productId !== id && type !== 'non-consumable') return undefined;
    return { tone: 'good', text: t(access?.endsAt ? 'active' : 'owned') };
  }
  const count = trialDaysOf(product);
  return count ? { tone: 'offer', text: t('trial', { count }) } : undefined;
}

/** How long access lasts, and what happens then. */
export function accessText(text: Text, access: Entitlement, now: number): string {
  const { t } = text;
  const { endsAt, subscription, inGrace, trialEndsAt } = access;
  if (inGrace) return t('access.grace');
  if (endsAt === undefined) return t('access.forever');
  if (subscription?.renews) {
    const date = text.date(subscription.nextPaymentAt ?? trialEndsAt ?? endsAt, now);
    return t(trialEndsAt ? 'access.trial' : 'access.renews', { date });
  }
  const date = text.date(endsAt, now);
  if (subscription?.status === 'payment-failed') return t('access.unpaid', { date });
  return t(subscription?.status.startsWith('cancelled') ? 'access.cancelled' : 'access.until', { date });
}

/** Stands in for the price of an owned product. Another product's renewal date must not read as its own. */
export function ownedText(text: Text, { id, type, access }: OfferedProduct, now: number): string | undefined {
  if (!access) return undefined;
  if (access.productId === id) return accessText(text, access, now);
  // The yearly plan is another way to pay, and no part of the monthly one beside it.
  return type === 'subscription' && access.source === 'samsung-checkout'
    ? undefined
    : text.t('access.through', { title: access.title });
}

export function isCancellable({ cancellable, source, mayCharge }: Subscription): boolean {
  return cancellable ?? (source === 'samsung-checkout' && mayCharge);
}

/** Where a purchase came from, if not from this store. */
export function sourceText(
  { t }: Text,
  { source, billedBy }: Pick<Entitlement, 'source' | 'billedBy'>,
): string {
  if (billedBy) return t('access.billedBy', { name: billedBy });
  if (source === 'samsung-checkout') return '';
  return t(
    source === 'gift' ? 'access.gift' : source === 'galaxy-store' ? 'access.galaxy' : 'access.elsewhere',
  );
}
