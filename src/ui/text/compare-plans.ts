import type { Product } from '../../index.js';
import { priceText, titleOf } from './offer.js';
import type { Text } from './text.js';

const MONTHS_IN = { day: 12 / 365, week: 12 / 52, month: 1 };

export interface PlanComparison {
  /** "$8.33 a month", for a plan that is billed less often than monthly. */
  perMonth?: string;
  /** "Save 16%". */
  saving?: string;
  /** A sentence that names the plan that the saving is measured against. */
  comparedWith?: string;
}

/** All that a product unlocks. */
export function entitlementsOf({ grant }: Product): string[] {
  return grant.entitlements || (grant.entitlement ? [grant.entitlement] : []);
}

const monthsOf = ({ cycle }: Product): number => (cycle ? cycle.every * MONTHS_IN[cycle.unit] : 0);
const monthlyPriceOf = (plan: Product): number => Number(plan.price) / monthsOf(plan);
const contentOf = (product: Product): string => [...entitlementsOf(product)].sort().join('\n');

/** Compares a plan with the monthly one that unlocks the same, or else with the shortest that does. */
export function comparePlan(text: Text, plan: Product, others: Product[]): PlanComparison {
  const months = monthsOf(plan);
  if (!months) return {};
  const shorter = others
    .filter((other) => monthsOf(other) > 0 && monthsOf(other) < months)
    .filter((other) => other.currency === plan.currency && contentOf(other) === contentOf(plan))
    .sort((a, b) => monthsOf(a) - monthsOf(b) || Number(a.price) - Number(b.price));
  const base = shorter.find((other) => monthsOf(other) === 1) || shorter[0];
  // Rounded down, so that it never promises more than is saved. The small term keeps 19.999… at 20.
  const percent = base ? Math.floor(100 * (1 - monthlyPriceOf(plan) / monthlyPriceOf(base)) + 1e-9) : 0;
  const price = text.roundedPrice(monthlyPriceOf(plan), plan.currency);
  return {
    perMonth: months > 1 ? text.t('price.month', { price, count: 1 }) : undefined,
    saving: percent > 0 ? text.t('plan.saving', { percent }) : undefined,
    comparedWith:
      base && percent > 0
        ? text.t('plan.comparedWith', { title: titleOf(text, base), price: priceText(text, base) })
        : undefined,
  };
}
