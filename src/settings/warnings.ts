import { own } from '../checkout/ledger/by-name.js';
import type { Phrase } from '../ui/text/language.js';
import english from '../ui/text/languages/en.js';
import { contrastWarnings } from '../ui/theme.js';
import { likelyMeant } from './mistakes.js';
import type { Settings } from './schema.js';

function placeholdersIn(phrase: Phrase): string[] {
  const forms = typeof phrase === 'string' ? [phrase] : Object.values(phrase);
  return [...new Set(forms.join().match(/\{\w+\}/g))];
}

function mistakeIn(key: string, phrase: Phrase): string | undefined {
  const ours = own<Phrase>(english.strings, key);
  if (!ours) {
    const meant = likelyMeant(key, Object.keys(english.strings));
    return `is not one of the screens' phrases, and is ignored.${meant ? ` Did you mean "${meant}"?` : ''}`;
  }
  // A plural is always given its count, even where the English does not show it.
  const known = [...new Set([...placeholdersIn(ours), ...(typeof ours === 'string' ? [] : ['{count}'])])];
  const unknown = placeholdersIn(phrase).find((placeholder) => !known.includes(placeholder));
  if (!unknown) return undefined;
  return `has ${unknown}, which viewers would see as it is. This phrase takes ${known.join(', ') || 'no placeholder'}.`;
}

function wordsWarnings({ words = {} }: Settings): string[] {
  return Object.entries(words).flatMap(([tag, phrases]) =>
    Object.entries(phrases).flatMap(([key, phrase]) => {
      const mistake = mistakeIn(key, phrase);
      return mistake ? `"words.${tag}.${key}" ${mistake}` : [];
    }),
  );
}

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

/** The addresses to which viewers' IDs or tokens go, by their keys. */
export function privateAddresses({ serverUrl, serverUrlDev, signIn }: Settings): [key: string, url: URL][] {
  const endpoints = Object.entries(signIn?.endpoints ?? {}).map(([name, url]) => [
    `signIn.endpoints.${name}`,
    url,
  ]);
  const all = { serverUrl, serverUrlDev, 'signIn.issuer': signIn?.issuer, ...Object.fromEntries(endpoints) };
  return Object.entries<string | undefined>(all).flatMap(([key, url]) => (url ? [[key, new URL(url)]] : []));
}

function encryptionWarnings(settings: Settings): string[] {
  if (settings.sandbox) return [];
  return privateAddresses(settings)
    .filter(([, { protocol, hostname }]) => protocol === 'http:' && !isLoopback(hostname))
    .map(
      ([key, { origin }]) =>
        `"${key}" is ${origin}, which is not encrypted. Viewers' IDs and tokens go there, and Samsung allows its UID only over a secure protocol. Use https://.`,
    );
}

function connectionWarnings({ sandbox, zone, serverUrl, serverUrlDev }: Settings): string[] {
  if (sandbox) return [];
  return [
    zone === 'DEV' &&
      '"zone" is "DEV", so every TV buys in Samsung\'s staging zone, which is for tests. Remove it before a release.',
    serverUrlDev &&
      serverUrlDev === serverUrl &&
      '"serverUrlDev" is the same as "serverUrl", but a server serves one zone. Run a second with DPI_ZONE=DEV.',
  ].flatMap((warning) => warning || []);
}

function scopeWarnings({ signIn }: Settings): string[] {
  // A login of the seller's own making may give refresh tokens unasked.
  if (!signIn?.scope || signIn.endpoints || signIn.scope.split(/\s+/).includes('offline_access')) return [];
  return [
    '"signIn.scope" lacks offline_access. Most logins then give no refresh token, and viewers must soon sign in again.',
  ];
}

function stripeWarnings(settings: Settings, known: KnownProducts): string[] {
  const { stripe, serverUrl, sandbox, products } = settings;
  if (!stripe) return [];
  const onTv = [...Object.keys(products), ...known.map(({ id }) => id)].flatMap(
    (id) => products[id]?.entitlement ?? id,
  );
  const ofProducts = Object.entries(stripe.products).flatMap(([id, { entitlement }]) => [
    id.startsWith('price_') &&
      `"stripe.products" names the price "${id}". It takes the ID of the price's product, such as "prod_123".`,
    ...[entitlement].flat().map((name) => {
      const meant = !onTv.includes(name) && likelyMeant(name, onTv);
      return (
        meant &&
        `"stripe.products.${id}" gives "${name}", which no product on the TV gives, so its subscribers could pay twice. Did you mean "${meant}"?`
      );
    }),
  ]);
  return [
    !serverUrl &&
      !sandbox &&
      '"stripe" does nothing on a TV without "serverUrl": only the server reads Stripe.',
    ...ofProducts,
  ].flatMap((warning) => warning || []);
}

function replacesWarnings({ products }: Settings, known: KnownProducts): string[] {
  const ids = [...Object.keys(products), ...known.map(({ id }) => id)];
  const isNoPlan = (id: string): boolean => known.some((row) => row.id === id && row.type !== 'subscription');
  function doubtAbout(id: string, replaced: string): string | undefined {
    if (replaced === id) return 'names the product itself. Remove that.';
    if (isNoPlan(replaced))
      return `names "${replaced}", which is not a subscription, and cannot be cancelled.`;
    const meant = ids.includes(replaced) ? undefined : likelyMeant(replaced, ids);
    return meant && `names "${replaced}", which is not in the settings. Did you mean "${meant}"?`;
  }
  return Object.entries(products).flatMap(([id, { replaces = [] }]) =>
    replaces.flatMap((replaced) => {
      const doubt = doubtAbout(id, replaced);
      return doubt ? `"products.${id}.replaces" ${doubt}` : [];
    }),
  );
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
    ...encryptionWarnings(settings),
    ...scopeWarnings(settings),
    ...stripeWarnings(settings, known),
    ...replacesWarnings(settings, known),
    ...countryWarnings(settings),
    ...balanceWarnings(settings, known),
    ...railWarnings(settings, known),
    ...wordmarkWarnings(settings),
    ...contrastWarnings(settings),
    ...wordsWarnings(settings),
  ];
}
