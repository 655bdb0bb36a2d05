import type { CheckoutState, Entitlement, OfferedProduct, Subscription } from '../../index.js';
import { own } from '../own.js';
import { shortAddress } from './address.js';
import {
  accessText,
  durationText,
  isCancellable,
  isForSale,
  priceText,
  sourceText,
  trialDaysOf,
} from './offer.js';
import type { Text } from './text.js';

/** In the store, a plan is cancelled "under Purchases". A seller's own app may have no such place. */
export type TermsPlace = 'store' | 'app';

const DAY_MS = 24 * 60 * 60 * 1000;

function chargeTerms(text: Text, product: OfferedProduct, place: TermsPlace): string[] {
  const { t } = text;
  const { cycle, periodMinutes, type } = product;
  if (type === 'subscription') {
    const price = priceText(text, product);
    const phrases = place === 'store' ? 'terms' : 'plan';
    const ending = cycle?.payments
      ? t(`${phrases}.payments`, { count: cycle.payments })
      : t(`${phrases}.renews`);
    const count = trialDaysOf(product);
    if (!count) return [t('terms.recurring', { price }), ending];
    // Samsung has the last word on a trial, and may know of one that the history does not show.
    return [t('terms.trial', { price, period: t('days', { count }) }), t('terms.trialUsed'), ending];
  }
  const once = t('terms.once', { price: text.price(product) });
  if (periodMinutes) return [once, t('terms.period', { period: durationText(text, periodMinutes) })];
  return type === 'non-consumable' ? [once, t('terms.keep')] : [once];
}

/** Names the plan that keeps a product off sale, and says how and when it can be bought. */
export function blockedText(text: Text, { id, blockedBy }: OfferedProduct, now: number): string | undefined {
  if (!blockedBy) return undefined;
  const { productId, title, mayCharge, givesAccess, endsAt, billedBy } = blockedBy;
  if (blockedBy.transferred) return text.t('blocked.moved', { title });
  if (billedBy) return text.t('outside.held', { name: billedBy });
  // Nobody needs telling how to subscribe to their own running plan.
  if (productId === id && mayCharge && givesAccess) return undefined;
  const how = text.t(mayCharge ? 'blocked.renewing' : 'blocked.ending', { title });
  return endsAt && endsAt > now ? `${how} ${text.t('blocked.date', { date: text.date(endsAt, now) })}` : how;
}

/** The plan that somebody else bills, if that is why the product is not for sale. */
export function outsidePlanOf({ blockedBy, access }: OfferedProduct): Entitlement | Subscription | undefined {
  return [blockedBy, access].find((held) => held?.billedBy);
}

function offSaleTerms(
  text: Text,
  product: OfferedProduct,
  state: CheckoutState,
  now: number,
  place: TermsPlace,
): string[] {
  const { access, blockedBy } = product;
  const plan = blockedBy || state.subscriptions.find(({ invoiceId }) => invoiceId === access?.invoiceId);
  const held = access || plan;
  const outside = outsidePlanOf(product);
  const unpaid = blockedBy && !blockedBy.givesAccess && !blockedBy.transferred;
  return [
    access &&
      access.productId !== product.id &&
      `${text.embed(access.title)}: ${accessText(text, access, now)}`,
    unpaid && `${text.embed(blockedBy.title)}: ${text.t(outside ? 'access.charging' : 'access.grace')}`,
    blockedText(text, product, now),
    held && !(blockedBy?.billedBy && held.billedBy === blockedBy.billedBy) && sourceText(text, held),
    outside?.manageUrl && text.t('outside.manageAt', { address: shortAddress(outside.manageUrl) }),
    plan && isCancellable(plan) && place === 'store' && text.t('access.manage'),
  ].filter((term): term is string => !!term);
}

/** What is charged and when, or why the product is not for sale. */
export function termsOf(
  text: Text,
  product: OfferedProduct,
  state: CheckoutState,
  now: number,
  place: TermsPlace,
): string[] {
  if (product.pending && !product.blockedBy) return [];
  if (!isForSale(product)) return offSaleTerms(text, product, state, now, place);
  const terms = chargeTerms(text, product, place);
  if (!product.grant.credit) return terms;
  const { amount, balance } = product.grant.credit;
  const adds = text.t('terms.credit', { amount, balance: text.balanceName(balance) });
  const held = state.status === 'ready' ? own(state.balances, balance) : undefined;
  return [...terms, held ? `${adds} ${text.t('terms.balance', { amount: held })}` : adds];
}

export function stillChargingText(text: Text, plan: Subscription): string {
  return `${text.t('terms.stillCharging', { title: plan.title })} ${sourceText(text, plan)}`.trim();
}

function replacementTexts({ t }: Text, plan: Subscription, now: number): string[] {
  const { title, mayCharge, trialEndsAt, endsAt = now } = plan;
  const count = trialEndsAt ? 0 : Math.ceil((endsAt - now) / DAY_MS);
  return [
    mayCharge ? t('terms.replaces', { title }) : '',
    count > 0 ? t('terms.overlap', { title, count }) : '',
  ];
}

/** How a purchase would run beside what the viewer has already. They must agree to these apart from the price. */
export function cautionsOf(text: Text, product: OfferedProduct, now: number): string[] {
  if (!isForSale(product)) return [];
  const { t } = text;
  const { gift, plansReplaced = [], planUnderOtherCustomer } = product;
  const cautions = plansReplaced.reduce<string[]>(
    (all, plan) => all.concat(replacementTexts(text, plan, now)),
    [],
  );
  if (gift && product.type === 'subscription') {
    const { title, endsAt } = gift;
    cautions.push(
      endsAt ? t('terms.gift', { title, date: text.date(endsAt, now) }) : t('terms.giftForever', { title }),
    );
  }
  if (planUnderOtherCustomer) cautions.push(t('terms.otherAccount'));
  return cautions.filter(Boolean);
}

/** What the viewer must know before paying, or instead of paying. */
export function warningsOf(text: Text, product: OfferedProduct, state: CheckoutState, now: number): string[] {
  const { t } = text;
  if (product.pending && !product.blockedBy) return [t('terms.pending')];
  const warnings = (product.plansStillCharging || []).map((plan) => stillChargingText(text, plan));
  warnings.push(...cautionsOf(text, product, now));
  const { credit } = product.grant;
  if (!credit || product.owned) return warnings;
  if (state.balancesOnDevice) warnings.push(t('terms.onDevice'));
  if ((own(state.balances, credit.balance) || 0) < 0) warnings.push(t('terms.debt'));
  return warnings;
}
