import * as v from 'valibot';
import * as field from './fields.js';
import { localizedText } from './languages.js';
import { presentationEntries } from './screens-schema.js';

/** The lengths are those of `buyItem` and of Verify Product. */
function upTo(length: number): v.GenericSchema<unknown, string> {
  const expected = `text of 1 to ${length} characters`;
  return v.pipe(field.matchingTextOrNumber(/^.+$/, expected), v.maxLength(length, expected));
}

const localPrice = field.section({
  price: v.pipe(field.price, v.maxLength(10, 'a price of 10 characters at most')),
  currency: v.pipe(field.matching(/^[A-Za-z]{3}$/, 'a currency code, such as "EUR"'), v.toUpperCase()),
});

export const titleSchema = field.section({
  id: field.described("Unlike any other title's ID, and any ItemID.", upTo(100)),
  title: localizedText,
  ...presentationEntries,
  rentalMinutes: field.described(
    'How long a rental runs. Without it the title is owned for good.',
    v.optional(field.wholeNumber(1)),
  ),
  entitlement: field.described(
    'What it unlocks: a name, or a list of names. The default is its ID.',
    v.optional(field.entitlements),
  ),
  prices: field.described(
    'By country code. It is on sale in these countries alone.',
    field.byCountry(localPrice),
  ),
});

const dynamicProduct = field.section({
  shareCategory: v.optional(upTo(20)),
  taxCategory: v.optional(upTo(30)),
  titles: v.array(titleSchema, 'a list of titles in [ ]'),
});

function repeatedId(products: Record<string, { titles: { id: string }[] }>): string | undefined {
  const seen = new Set(Object.keys(products));
  const ids = Object.values(products).flatMap(({ titles }) => titles.map(({ id }) => id));
  return ids.find((id) => seen.size === seen.add(id).size);
}

/** The seller's own titles, by the `ItemID` of the DPI product that they are sold under. */
export const dynamicProductsSchema = v.pipe(
  field.mapOf(field.text('an ItemID'), dynamicProduct, 'an object of dynamic products by ItemID'),
  v.rawCheck(({ dataset, addIssue }) => {
    const id = dataset.typed ? repeatedId(dataset.value) : undefined;
    if (id) addIssue({ message: `titles with IDs of their own ("${id}" is repeated)` });
  }),
);
