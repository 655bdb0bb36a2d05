import { likelyMeant } from './mistakes.js';
import type { Settings } from './schema.js';
import { wordsWarnings } from './words-warnings.js';

/** The products whose types are known before DPI is asked. */
type KnownProducts = readonly { id: string; type: string }[];

function appIdWarnings({ appId }: Settings): string[] {
  const [, packageId, name] = /^([A-Za-z\d]{10})\.([A-Za-z\d]+)$/.exec(appId) ?? [];
  if (!packageId) return [];
  return [
    `"appId" looks like a Tizen application ID. Samsung Checkout needs the number from Seller Office, such as "3201901000000". To keep this Tizen ID, set "packageId": "${packageId}" and "applicationName": "${name}".`,
  ];
}

function isLoopback(hostname: string): boolean {
  return /^((.+\.)?localhost|127(\.\d+){3}|\[::1\])$/.test(hostname);
}

function connectionWarnings({ sandbox, zone, serverUrl }: Settings): string[] {
  if (sandbox) return [];
  const server = serverUrl ? new URL(serverUrl) : undefined;
  return [
    zone === 'DEV' &&
      '"zone" is "DEV", so every TV buys in Samsung\'s staging zone, which is for tests. Remove it before a release.',
    server?.protocol === 'http:' &&
      !isLoopback(server.hostname) &&
      `"serverUrl" is ${server.origin}, which is not encrypted. Viewers' IDs and tokens go there, and Samsung allows its UID only over a secure protocol. Use https://.`,
  ].flatMap((warning) => warning || []);
}

function countryWarnings({ sandboxCatalog = [], dynamicProducts }: Settings): string[] {
  const priced = [...sandboxCatalog, ...Object.values(dynamicProducts).flatMap(({ titles }) => titles)];
  const ids = priced.filter(({ prices }) => prices?.UK).map(({ id }) => `"${id}"`);
  if (ids.length === 0) return [];
  return [
    `No TV has the country "UK": the United Kingdom is "GB". Change it in the prices of ${ids.join(', ')}.`,
  ];
}

function balanceWarnings({ products }: Settings, known: KnownProducts): string[] {
  return known
    .filter(({ id, type }) => type === 'subscription' && products[id]?.balance)
    .map(
      ({ id }) =>
        `"products.${id}.balance" is ignored, because a subscription cannot add to a balance. Remove it, or sell a consumable.`,
    );
}

/** A rail may name a product that only DPI knows, so only a near miss is reported. */
function railWarnings({ rails = [], products, dynamicProducts }: Settings, known: KnownProducts): string[] {
  const titles = Object.values(dynamicProducts).flatMap((product) => product.titles);
  const ids = [...Object.keys(products), ...[...known, ...titles].map(({ id }) => id)];
  return rails.flatMap((rail, index) =>
    rail.products.flatMap((id) => {
      const meant = ids.includes(id) ? undefined : likelyMeant(id, ids);
      return meant
        ? `"rails[${index}]" names "${id}", which is not in the settings. Did you mean "${meant}"?`
        : [];
    }),
  );
}

function wordmarkWarnings({ wordmark, logo }: Settings): string[] {
  return wordmark && !logo ? ['"wordmark" does nothing without "logo".'] : [];
}

/** What is doubtful in the settings themselves. */
export function settingsWarnings(settings: Settings, known: KnownProducts): string[] {
  return [
    ...appIdWarnings(settings),
    ...connectionWarnings(settings),
    ...countryWarnings(settings),
    ...balanceWarnings(settings, known),
    ...railWarnings(settings, known),
    ...wordmarkWarnings(settings),
    ...wordsWarnings(settings),
  ];
}
