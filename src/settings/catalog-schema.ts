import * as v from 'valibot';
import { byCountry, oneOf, price, section, text, wholeNumber } from './fields.js';

const row = section({
  id: text("the product's ItemID"),
  title: text(),
  type: oneOf('consumable', 'non-consumable', 'limited-period', 'subscription', 'dynamic'),
  price,
  prices: v.optional(byCountry(price)),
  description: v.optional(text()),
  periodMinutes: v.optional(wholeNumber(1)),
  cycle: v.optional(
    section({
      unit: oneOf('day', 'week', 'month'),
      every: wholeNumber(1),
      payments: v.optional(wholeNumber(1)),
      trialDays: v.optional(wholeNumber(0)),
    }),
  ),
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
