import type { Entitlement, OfferedProduct, Product } from '../../checkout/ledger/types.js';
import type { CheckoutState } from '../../checkout/session/types.js';
import type { ProductType } from '../../dpi/types.js';
import { formatBalanceName, formatDate, formatPrice } from './format.js';
import { embed, t } from './translate.js';

const DAY_MINUTES = 24 * 60;

function periodText(minutes: number): string {
  // "48 hours" is how a short pass is sold; days take over from three.
  if (minutes % DAY_MINUTES === 0 && minutes > 2 * DAY_MINUTES)
    return t('days', { count: minutes / DAY_MINUTES });
  return minutes % 60 === 0 ? t('hours', { count: minutes / 60 }) : t('minutes', { count: minutes });
}

/** The price with what it pays for: "$9.99 a month". */
export function priceText(product: Product): string {
  const price = formatPrice(product);
  const { cycle, periodMinutes } = product;
  if (cycle?.unit === 'month' && cycle.every % 12 === 0)
    return t('price.year', { price, count: cycle.every / 12 });
  if (cycle) return t(`price.${cycle.unit}`, { price, count: cycle.every });
  return periodMinutes ? t('price.period', { price, period: periodText(periodMinutes) }) : price;
}

/** A product's type, as the viewer knows it. */
export function kindOf({ type, dynamic }: Product): ProductType | 'rental' {
  return dynamic && type === 'limited-period' ? 'rental' : type;
}

/** The words on the button that charges. */
export function buyText(product: Product): string {
  if (product.type === 'subscription') return t('subscribe', { price: priceText(product) });
  return t(kindOf(product) === 'rental' ? 'rent' : 'buy', { price: formatPrice(product) });
}

/** The price on a tile. Rentals and titles to keep share a rail, so each says which it is. */
export function offerText(product: Product): string {
  const { dynamic, periodMinutes } = product;
  if (!dynamic) return priceText(product);
  return periodMinutes ? `${buyText(product)} · ${periodText(periodMinutes)}` : buyText(product);
}

export interface Status {
  tone: 'good' | 'waiting' | 'offer' | 'plain';
  text: string;
}

export function statusOf(product: OfferedProduct): Status | undefined {
  if (product.pending) return { tone: 'waiting', text: t('pending') };
  if (product.owned) return { tone: 'good', text: t(product.access?.endsAt ? 'active' : 'owned') };
  const count = product.cycle?.trialDays;
  return count ? { tone: 'offer', text: t('trial', { count }) } : undefined;
}

/** How long access lasts, and what happens then. */
export function accessText({ endsAt, subscription, inGrace }: Entitlement, now: number): string {
  if (inGrace) return t('access.grace');
  if (endsAt === undefined) return t('access.forever');
  if (subscription?.renews)
    return t('access.renews', { date: formatDate(subscription.nextPaymentAt ?? endsAt, now) });
  const date = formatDate(endsAt, now);
  if (subscription?.status === 'payment-failed') return t('access.unpaid', { date });
  return t(subscription?.status.startsWith('cancelled') ? 'access.cancelled' : 'access.until', { date });
}

/** Stands in for the price of an owned product. Another product's renewal date must not read as its own. */
export function ownedText({ id, access }: OfferedProduct, now: number): string | undefined {
  if (!access) return undefined;
  return access.productId === id ? accessText(access, now) : t('access.through', { title: access.title });
}

export function isCancellable(access: Entitlement): boolean {
  return access.source === 'samsung-checkout' && access.subscription?.renews === true;
}

function chargeTerms(product: Product): string[] {
  const { cycle, periodMinutes, type } = product;
  if (type === 'subscription') {
    const price = priceText(product);
    const ending = cycle?.payments ? t('terms.payments', { count: cycle.payments }) : t('terms.renews');
    if (!cycle?.trialDays) return [t('terms.recurring', { price }), ending];
    const period = t('days', { count: cycle.trialDays });
    return [t('terms.trial', { price, period }), t('terms.trialUsed'), ending];
  }
  const once = t('terms.once', { price: formatPrice(product) });
  if (periodMinutes) return [once, t('terms.period', { period: periodText(periodMinutes) })];
  return type === 'non-consumable' ? [once, t('terms.keep')] : [once];
}

/** What is charged and when, or why the product is not for sale. */
export function termsOf(product: OfferedProduct, state: CheckoutState, now: number): string[] {
  const { access, grant } = product;
  if (product.pending) return [];
  if (product.owned) {
    if (!access) return [];
    const terms =
      access.productId === product.id ? [] : [`${embed(access.title)}: ${accessText(access, now)}`];
    if (access.source === 'galaxy-store') return [...terms, t('access.galaxy')];
    return isCancellable(access) ? [...terms, t('access.manage')] : terms;
  }
  if (!grant.credit) return chargeTerms(product);
  const { amount, balance } = grant.credit;
  const adds = t('terms.credit', { amount, balance: formatBalanceName(balance) });
  const held = state.status === 'ready' ? state.balances[balance] : undefined;
  return [...chargeTerms(product), held ? `${adds} ${t('terms.balance', { amount: held })}` : adds];
}

/** What the viewer must know before paying, or instead of paying. */
export function warningsOf(product: OfferedProduct, state: CheckoutState): string[] {
  if (product.pending) return [t('terms.pending')];
  const { credit } = product.grant;
  if (!credit || product.owned) return [];
  const warnings = state.balancesOnDevice ? [t('terms.onDevice')] : [];
  return (state.balances[credit.balance] || 0) < 0 ? [...warnings, t('terms.debt')] : warnings;
}
