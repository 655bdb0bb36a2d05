import { closest, distance } from 'fastest-levenshtein';
import { toProductListing } from '../../checkout/ledger/products.js';
import type { Product } from '../../checkout/ledger/types.js';
import type { Item, Listing } from '../../dpi/types.js';
import type { Settings } from '../../settings/schema.js';
import { type Finding, fail, note, ok, warn } from './finding.js';

function lacking(id: string, unclaimed: string[], country: string): Finding {
  const near = unclaimed.length > 0 ? closest(id, unclaimed) : undefined;
  const isTypo = near !== undefined && distance(id.toLowerCase(), near.toLowerCase()) <= 2;
  const advice = isTypo ? `Did you mean "${near}"?` : 'Check its ItemID and countries in the DPI portal.';
  return fail(`"${id}" is in the settings, but DPI does not list it in ${country}. ${advice}`);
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
): Finding[] {
  // A dynamic product's own type and grant mean nothing: the server sells its titles.
  const rows = listing.rows.filter(({ id }) => !Object.hasOwn(dynamicProducts, id));
  const catalog = toProductListing(products, { ...listing, rows });
  const problems = catalog.problems.map(({ message }) => fail(message));
  if (listing.rows.length === 0) {
    const advice = 'Give them a price there in the DPI portal, or name your country with --country.';
    return problems.length > 0 ? problems : [fail(`No products are on sale in ${country}. ${advice}`)];
  }
  const named = Object.keys({ ...products, ...dynamicProducts });
  const listed = listing.rows.map(({ id }) => id);
  const unclaimed = listed.filter((id) => !named.includes(id));
  return [
    ok(`Products on sale in ${country}: ${catalog.products.length}.`),
    ...problems,
    ...named.filter((id) => !listed.includes(id)).map((id) => lacking(id, unclaimed, country)),
    ...catalog.products.filter(({ id }) => unclaimed.includes(id)).map(unnamed),
  ];
}
