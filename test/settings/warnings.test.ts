import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { loadProject } from '../../src/settings/project.js';
import { projectWarnings } from '../../src/tooling/store/warnings.js';
import { buildBundles } from '../support/build-store.js';
import { runCli } from '../support/cli.js';
import { demoSettings, projectDir } from '../support/demo.js';

const OWN_ICON = { 'public/icon.png': 'mine' };
const warningsOf = (settings, files: object = OWN_ICON, options = {}) =>
  projectWarnings(
    loadProject({ cwd: projectDir({ appId: '1', ...settings }, { ...files }), env: {} }),
    options,
  );

const plan = { id: 'gold', title: 'Gold', type: 'subscription', price: '1', cycle: { unit: 'month' } };
const ukTitle = { id: 'film', title: 'Film', prices: { uk: { price: '1', currency: 'GBP' } } };
const server = { serverUrl: 'https://example.com' };
const login = { issuer: 'https://login.example.com', clientId: 'tv' };
const stripe = (products) => ({ billedBy: 'example.com', products });
const sellsPremium = { ...server, products: { gold: { entitlement: 'premium' } } };

test.each([
  [{ ...server, serverUrlDev: server.serverUrl }, 'a server serves one zone'],
  [{ ...server, serverUrlDev: 'http://dev.example.com' }, '"serverUrlDev" is http://dev.example.com, which'],
  [{ signIn: { ...login, issuer: 'http://login.example.com' } }, '"signIn.issuer" is http://login'],
  [{ signIn: { ...login, scope: 'openid' } }, 'lacks offline_access'],
  [{ stripe: stripe({}) }, 'without "serverUrl"'],
  [{ ...server, stripe: stripe({ price_1: { entitlement: 'a' } }) }, 'names the price "price_1"'],
  [{ ...sellsPremium, stripe: stripe({ prod_1: { entitlement: 'Premium' } }) }, 'Did you mean "premium"?'],
  [{ products: { gold: { replaces: ['gold'] } } }, 'names the product itself'],
  [{ products: { gold: { replaces: ['basik'] }, basic: {} } }, 'Did you mean "basic"?'],
  [{ products: { premium_year: { replaces: ['coins_100'] } }, sandbox: true }, 'not a subscription'],
  [{ appId: 'AbCdE12345.Shop' }, 'set "packageId": "AbCdE12345" and "applicationName": "Shop"'],
  [{ zone: 'DEV' }, '"zone" is "DEV"'],
  [{ serverUrl: 'http://192.168.0.5:8080/tv' }, 'http://192.168.0.5:8080, which is not encrypted'],
  [{ serverUrl: 'http://127.0.0.1.example.com' }, 'not encrypted'],
  [{ sandboxCatalog: [{ ...plan, prices: { UK: '1' } }] }, 'is "GB". Change it in the prices of "gold".'],
  [{ dynamicProducts: { films: { titles: [ukTitle] } } }, 'in the prices of "film".'],
  [{ products: { gold: { balance: 'gems' } }, sandboxCatalog: [plan] }, '"products.gold.balance" is ignored'],
  [{ products: { premium_year: { balance: 'gems' } }, sandbox: true }, 'cannot add to a balance'],
  [{ products: { film: {} }, sandbox: true, sandboxCatalog: [plan] }, '"sandboxCatalog" lacks "film".'],
  [{ products: { coins_5: {} }, rails: [{ title: 'A', products: ['coin_5'] }] }, 'Did you mean "coins_5"?'],
  [{ words: { de: { purchase: 'Käufe' } } }, 'phrases, and is ignored. Did you mean "purchases"?'],
  [{ words: { de: { buy: 'Für {preis}' } } }, '"words.de.buy" has {preis}, which viewers would see'],
  [{ theme: { background: '#fff', surface: '#111', text: '#222' }, accent: '#00f' }, 'too little contrast'],
  [{ wordmark: true }, 'without "logo"'],
])('%j gets one warning', async (settings, warning) => {
  expect(await warningsOf(settings)).toEqual([expect.stringContaining(warning)]);
});

test.each([
  demoSettings,
  { words: { nl: { buy: 'Koop voor {price}', days: { one: 'een dag', other: '{count} dagen' } } } },
  { ...server, serverUrlDev: 'https://dev.example.com', signIn: login },
  { ...sellsPremium, stripe: stripe({ prod_1: { entitlement: ['premium', 'web_only'] } }) },
  { products: { gold: { replaces: ['basic', 'only_in_dpi'] }, basic: {} } },
  { zone: 'PRD', serverUrl: 'https://example.com' },
  { serverUrl: 'http://localhost:8080' },
  { serverUrl: 'http://127.0.0.1' },
  { serverUrl: 'http://[::1]:8080' },
  { products: { premium_year: { balance: 'gems' } } },
  { products: { coins_5: {} }, rails: [{ title: 'A', products: ['coins_5', 'only_in_dpi'] }] },
])('sound settings get none (%#)', async (settings) => {
  expect(await warningsOf(settings)).toEqual([]);
});

// In a seller's clone the icon is their own.
const isDemo = readFileSync(new URL('../../checkout.config.json', import.meta.url), 'utf8').includes(
  '"Lumen"',
);

test.runIf(isDemo)("the demo's icon is reported in a real store alone", async () => {
  expect(await warningsOf({}, {})).toEqual([expect.stringContaining("the demo's icon")]);
  expect(await warningsOf({ sandbox: true }, {})).toEqual([]);
  expect(await warningsOf({}, {}, { ownApp: true })).toEqual([]);
});

test('a key in public/ is reported as left out', async () => {
  const warnings = await warningsOf({}, { ...OWN_ICON, 'public/notes.txt': 'DPI_SECURITY_KEY=abc' });
  expect(warnings).toEqual([expect.stringMatching(/^public\/notes.txt .* left out/)]);
});

test('the build prints its warnings, and succeeds', async () => {
  await buildBundles('app');
  const result = await runCli(
    ['build'],
    projectDir({ appId: '1', serverUrl: 'http://example.com' }, OWN_ICON),
  );
  expect(result).toMatchObject({ code: 0, stderr: expect.stringMatching(/^Warning: "serverUrl" is http:/) });
});
