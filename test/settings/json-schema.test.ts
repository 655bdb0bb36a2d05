import { readFileSync } from 'node:fs';
import Ajv from 'ajv';
import { expect, test } from 'vitest';
import { settingsJsonSchema } from '../../src/settings/json-schema.js';
import { parseSettings } from '../../src/settings/schema.js';
import { demoSettings } from '../support/demo.js';

const shipped = JSON.parse(readFileSync(new URL('../../checkout.schema.json', import.meta.url), 'utf8'));
const validate = new Ajv({ strict: false }).compile(shipped);

const plan = { id: 'a', title: 'A', type: 'subscription', price: 4.99, prices: { de: '5' } };
const title = {
  id: 7,
  title: { en: 'T' },
  rentalMinutes: '60',
  prices: { us: { price: 1, currency: 'usd' } },
};
const EVERY_KEY = {
  $schema: './checkout.schema.json',
  appId: 3201901000000,
  name: { en: 'Shop', pt_BR: 'Loja' },
  logo: 'public/logo #1.svg',
  wordmark: true,
  accent: '#FFF',
  theme: { background: '#fff', surface: '#eeeeee', text: '#111', font: '"Our Sans", serif', radius: 0 },
  terms: 'https://example.com/terms',
  privacy: { de: 'Nichts wird gespeichert.' },
  support: 'help@example.com',
  rails: [{ title: 'New', products: ['a', 7] }],
  balances: { coins: { label: { en: 'Gold' } } },
  words: { nl: { back: 'Terug', days: { one: 'dag', other: 'dagen' } } },
  products: {
    c: { phone: { type: 'limited-period', periodMinutes: 60 } },
    a: { entitlement: ['b', 'c'], title: 'A', hidden: false, open: 'a.html?b', openLabel: { en: 'Go' } },
    b: {
      replaces: ['a', 7],
      entitlement: 'b',
      balance: 'coins',
      amount: '100',
      image: 'art\\b.png',
      description: 'B',
    },
  },
  dynamicProducts: { films: { shareCategory: 1, titles: [title] } },
  serverUrl: 'https://example.com',
  serverUrlDev: 'https://staging.example.com',
  stripe: {
    billedBy: 'example.com',
    manageUrl: 'https://example.com/?a',
    products: { prod_1: { entitlement: 'b' } },
  },
  dpiUrl: 'http://127.0.0.1:4000',
  zone: 'DEV',
  transport: 'webapis',
  verifyCheckValues: false,
  carryOverBalances: true,
  accountScript: 'account.js',
  sandbox: true,
  sandboxCatalog: [{ ...plan, cycle: { unit: 'year', trialDays: 0 } }],
  version: '1.2.3',
  packageId: 'AbCdE12345',
  applicationName: 'Shop',
  accessOrigins: ['https://example.com'],
  privileges: ['sso.partner', 'http://developer.samsung.com/privilege/drmplay'],
};

const { accountScript: _, ...withoutScript } = EVERY_KEY;
const endpoints = { deviceAuthorization: 'https://example.com/code', token: 'https://example.com/token?v=2' };
const WITH_SIGN_IN = {
  ...withoutScript,
  signIn: { issuer: 'https://example.com', clientId: 'tv', scope: 'openid', audience: 'api', endpoints },
};

test('checkout.schema.json is current: `npm run schema` writes it', () => {
  expect(shipped).toEqual(settingsJsonSchema());
  expect(Object.keys(shipped.properties).sort()).toEqual(
    Object.keys({ ...EVERY_KEY, ...WITH_SIGN_IN }).sort(),
  );
});

test.each([{ appId: '1' }, demoSettings, EVERY_KEY, WITH_SIGN_IN])(
  'it accepts what the build accepts (%#)',
  (settings) => {
    parseSettings(settings, 'a.json');
    validate(settings);
    expect(validate.errors).toBeNull();
  },
);

test.each([
  { appId: undefined },
  { colour: '#fff' },
  { accent: 'red' },
  { name: { German: 'Laden' } },
  { zone: 'live' },
  { theme: { background: 'white' } },
  { theme: { font: 'a; color: red' } },
  { signIn: { issuer: 'https://example.com' } },
  { stripe: { products: {} } },
  { products: { a: { replaces: 'b' } } },
  { products: [] },
  { products: { a: { entitelment: 'b' } } },
  { products: { a: { amount: true } } },
  { rails: [{ title: 'A' }] },
  { sandboxCatalog: [{ ...plan, cycle: { unit: 'decade' } }] },
])('it refuses %j, as the build does', (mistake) => {
  const settings = { appId: '1', ...mistake };
  expect(() => parseSettings(settings, 'a.json')).toThrow('a.json:');
  expect(validate(settings)).toBe(false);
});

test.each([
  [{ products: { a: { phone: { type: 'limited-period' } } } }, 'has "periodMinutes" if'],
  [{ products: { a: { phone: { type: 'consumable', periodMinutes: 1 } } } }, 'and not otherwise.'],
  [{ theme: { radius: 49 } }, 'theme.radius must be'],
  [{ serverUrlDev: 'https://example.com' }, '"serverUrlDev" needs "serverUrl"'],
  [{ signIn: { clientId: 'tv' } }, '"signIn" must be an object that has "issuer" or "endpoints".'],
  [{ signIn: { clientId: 'tv', endpoints }, accountScript: 'a.js' }, 'Keep one.'],
  [{ signIn: { clientId: 'tv', endpoints, clientSecret: 'x' } }, 'make the client a public one'],
  [{ stripe: { billedBy: 'a', products: {}, secretKey: 'x' } }, 'set STRIPE_SECRET_KEY'],
])('the build alone explains %j', (mistake, message) => {
  expect(() => parseSettings({ appId: '1', ...mistake }, 'a.json')).toThrow(message);
});
