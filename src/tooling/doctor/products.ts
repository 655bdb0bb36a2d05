import { closest, distance } from 'fastest-levenshtein';
import { toProductListing } from '../../checkout/ledger/products.js';
import type { Product } from '../../checkout/ledger/types.js';
import type { Item, Listing } from '../../dpi/types.js';
import type { Settings } from '../../settings/schema.js';
import { type Finding, fail, note, ok, warn } from '../finding.js';

/** The listed product that an ID looks like a misspelling of. `plan_1` beside `plan_2` is an earlier version. */
function misspelledFrom(id: string, unnamedIds: string[]): string | undefined {
  if (unnamedIds.length === 0) return undefined;
  const near = closest(id, unnamedIds);
  const isVersion = id.replace(/\d/g, '') === near.replace(/\d/g, '');
  return !isVersion && distance(id.toLowerCase(), near.toLowerCase()) <= 2 ? near : undefined;
}

/** A retired product is no longer listed, and those who bought it still need its settings. */
function unlisted(id: string, unnamedIds: string[], country: string, wasBought: boolean): Finding {
  const fact = `"${id}" is in the settings, but DPI does not list it in ${country}.`;
  if (wasBought) return note(`${fact} This customer has bought it, so keep its settings.`);
  const meant = misspelledFrom(id, unnamedIds);
  if (meant)
    return warn(`${fact} Did you mean "${meant}"? If it is retired, keep it and add "${meant}" too.`);
  return warn(
    `${fact} If it is retired, keep its settings for those who bought it. Otherwise check its ItemID and countries in the DPI portal.`,
  );
}

function unnamed({ id, grant }: Product): Finding {
  return grant.credit
    ? warn(`"${id}" is not in the settings, so buying it adds just 1 to a balance of that name.`)
    : note(`"${id}" is not in the settings, so it grants an entitlement of that name.`);
}

/** Compares what DPI sells in a country with what the settings expect. */
export function checkProducts(
  { products, dynamicProducts }: Settings,
  listing: Listing<Item>,
  country: string,
  bought: string[],
): Finding[] {
  // A dynamic product's own type and grant mean nothing: the server sells its titles.
  const rows = listing.rows.filter(({ id }) => !Object.hasOwn(dynamicProducts, id));
  const catalog = toProductListing(products, { ...listing, rows });
  // A setting that is ignored, such as a balance on a subscription, stops no sale.
  const problems = catalog.problems.map(({ code, message }) =>
    (code === 'invalid-settings' ? warn : fail)(message),
  );
  if (listing.rows.length === 0) {
    const advice = 'Give them a price there in the DPI portal, or name your country with --country.';
    return problems.length > 0 ? problems : [fail(`No products are on sale in ${country}. ${advice}`)];
  }
  const named = Object.keys({ ...products, ...dynamicProducts });
  const listed = listing.rows.map(({ id }) => id);
  const unnamedIds = listed.filter((id) => !named.includes(id));
  return [
    ok(`Products on sale in ${country}: ${catalog.products.length}.`),
    ...problems,
    ...named
      .filter((id) => !listed.includes(id) && !products[id]?.phone)
      .map((id) => unlisted(id, unnamedIds, country, bought.includes(id))),
    ...catalog.products.filter(({ id }) => unnamedIds.includes(id)).map(unnamed),
  ];
}
