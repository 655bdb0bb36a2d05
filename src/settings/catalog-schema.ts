import * as v from 'valibot';
import type { BillingCycle } from '../dpi/types.js';
import { byCountry, described, oneOf, price, section, text, wholeNumber } from './fields.js';

const cycle = v.pipe(
  section({
    unit: oneOf('day', 'week', 'month', 'year'),
    every: described('Units between payments.', v.optional(wholeNumber(1), 1)),
    payments: described('How many payments there are, if they end.', v.optional(wholeNumber(1))),
    trialDays: described('The length of the free trial.', v.optional(wholeNumber(0))),
  }),
  v.transform(
    ({ unit, ...rest }): BillingCycle =>
      unit === 'year' ? { ...rest, unit: 'month', every: rest.every * 12 } : { ...rest, unit },
  ),
);

const row = section({
  id: described("The product's ItemID.", text("the product's ItemID")),
  title: described('The title, as the DPI portal would give it.', text()),
  type: oneOf('consumable', 'non-consumable', 'limited-period', 'subscription', 'dynamic'),
  price: described('In US dollars. Other countries get a plausible local price.', price),
  prices: described('Exact prices, by country code.', v.optional(byCountry(price))),
  description: v.optional(text()),
  periodMinutes: described('How long a limited-period product runs.', v.optional(wholeNumber(1))),
  group: described(
    "A subscription's group in the DPI portal. Those with none share one.",
    v.optional(text()),
  ),
  cycle: described('How a subscription is charged.', v.optional(cycle)),
});

/** What the sandbox sells in place of the seller's products in the DPI portal. */
export const catalogSchema = v.pipe(
  v.array(row, 'a list of products in [ ]'),
  v.rawCheck(({ dataset, addIssue }) => {
    if (!dataset.typed) return;
    const ids = new Set<string>();
    dataset.value.forEach((product, index) => {
      const refuse = (key: keyof typeof product, message: string): void =>
        addIssue({
          message,
          input: product[key],
          path: [
            { type: 'array', origin: 'value', input: dataset.value, key: index, value: product },
            { type: 'object', origin: 'value', input: product, key, value: product[key] },
          ],
        });
      if (ids.has(product.id)) refuse('id', 'an ID that no other row has');
      ids.add(product.id);
      if (product.type === 'limited-period' && !product.periodMinutes) {
        refuse('periodMinutes', 'the minutes that a limited-period product runs');
      }
      if (product.type === 'subscription' && !product.cycle) {
        refuse('cycle', 'how the subscription is charged, such as { "unit": "month", "every": 1 }');
      }
    });
  }),
);
