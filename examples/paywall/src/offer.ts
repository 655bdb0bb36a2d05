import type { Product } from 'tizen-checkout';

function termsOf({ cycle, periodMinutes }: Product): string {
  if (cycle) {
    const period = cycle.every === 1 ? cycle.unit : `${cycle.every} ${cycle.unit}s`;
    return `Every ${period}, until you cancel`;
  }
  return periodMinutes ? `Once, for ${Math.round(periodMinutes / 60)} hours` : 'Once, to keep';
}

/** Titles and prices come from Samsung, in the currency of the TV's country. */
export function describeOffer(product: Product): { title: string; price: string; terms: string } {
  const { title, price, currency } = product;
  return {
    title,
    price: Number(price).toLocaleString('en', { style: 'currency', currency }),
    terms: termsOf(product),
  };
}
