import { expect, test } from 'vitest';
import { parseSettings } from '../../src/settings/schema.js';

const parse = (settings) => parseSettings({ appId: '1', ...settings }, 'a.json');
const row = { id: 'a', title: 'A', type: 'consumable', price: '1.50' };

function mistakeIn(settings) {
  try {
    parse(settings);
  } catch (error) {
    expect(error.code).toBe('invalid-settings');
    return error.message;
  }
  throw new Error('The settings were accepted.');
}

test.each([
  [{ appId: 2 ** 60 }, '"appId" must be the application ID from Seller Office'],
  [{ appId: 'YOUR APP ID' }, '"appId" must be the application ID'],
  [{ name: ' ' }, '"name" must be text'],
  [{ name: 'A\u0000' }, '"name" must be free of control characters'],
  [{ sandboxCatalog: [{ ...row, prices: { EUR: '1' } }] }, 'under a country code, such as "DE", not "EUR".'],
  [{ accent: 'red' }, '"accent" must be a colour as "#rrggbb" or "#rgb", not "red".'],
  [{ sandbox: 'false' }, '"sandbox" must be true or false, not "false".'],
  [{ transport: 'tcp' }, '"transport" must be "http" or "webapis", not "tcp".'],
  [{ dpiUrl: 'localhost:4000' }, '"dpiUrl" must be an http:// or https:// address'],
  [{ logo: '../logo.png' }, '"logo" must be a path inside public/'],
  [{ accountScript: 'https://example.com/a.js' }, '"accountScript" must be a path inside public/'],
  [{ products: [] }, '"products" must be an object of products by ItemID, not a list.'],
  [{ products: { a: null } }, '"products.a" must be an object in { }, not null.'],
  [{ products: { a: { amount: 1.5 } } }, '"products.a.amount" must be a whole number of 1 or more, not 1.5.'],
  [{ products: { a: { image: 'data:image/png,1' } } }, '"products.a.image" must be a path inside public/'],
  [
    { products: { a: { entitelment: 'b' } } },
    '"products.a.entitelment" is not a setting. Did you mean "entitlement"?',
  ],
  [{ serverURL: 'https://example.com' }, 'Did you mean "serverUrl"?'],
  [{ flavour: 1 }, '"flavour" is not a setting. The settings here are appId, name,'],
  [
    { sandboxCatalog: [{ ...row, price: '1,50' }] },
    '"sandboxCatalog[0].price" must be a price with a full stop',
  ],
  [{ sandboxCatalog: [row, row] }, '"sandboxCatalog[1].id" must be an ID that no other row has, not "a".'],
  [{ sandboxCatalog: [{ ...row, type: 'subscription' }] }, '"sandboxCatalog[0].cycle" is missing.'],
  [{ sandboxCatalog: [{ ...row, type: 'limited-period' }] }, '"sandboxCatalog[0].periodMinutes" is missing.'],
  [{ accent: '#ffff' }, '"accent" must be a colour'],
  [{ zone: 'staging' }, '"zone" must be "PRD" or "DEV", not "staging".'],
  [{ name: 7 }, '"name" must be text, or text by language, such as'],
  [{ name: {} }, '"name" must be text in at least one language'],
  [{ name: { German: 'Laden' } }, '"name.German" must be under a language code, such as "de"'],
  [{ name: { de: 1 } }, '"name.de" must be text, not 1.'],
  [{ name: { de: 'A', DE: 'B' } }, '"name" must be an object that has "de" once'],
  [{ sandboxCatalog: [{ ...row, prices: { de: 1, DE: 2 } }] }, 'must be an object that has "DE" once'],
  [{ rails: [{ title: 'A' }] }, '"rails[0].products" is missing. It must be a list of ItemIDs'],
  [{ balances: { coins: 'Gold' } }, '"balances.coins" must be an object in { }'],
  [{ words: { buy: 'Kaufen' } }, '"words.buy" must be an object of phrases by key'],
  [{ words: { de: { days: { one: 'Tag' } } } }, '"words.de.days.other" is missing.'],
  [{ products: { a: { entitlement: [] } } }, '"products.a.entitlement" must be a list of at least one name'],
  [{ products: { a: { entitlement: ['b', 3] } } }, '"products.a.entitlement[1]" must be the name of an'],
  [{ privileges: ['drmplay'] }, `"privileges[0]" must be a privilege's full address`],
  [{ privileges: ['http://tizen.org/privilege/a"/><b'] }, `must be a privilege's full address`],
  ...['http://example.com', 'javascript:alert(1)', '//example.com/a', '../a.html', '%2e%2e/a.html'].map(
    (open) => [{ products: { a: { open } } }, '"products.a.open" must be a page inside public/'],
  ),
])('%j names the key and what is expected', (settings, message) => {
  expect(mistakeIn(settings)).toContain(message);
});

test('every mistake is listed at once', () => {
  expect(() => parseSettings({ appID: '1', sandbox: 1 }, 'a.json')).toThrow(
    /"appId" is missing\. It must be the application ID.*\n.*"sandbox".*\n.*Did you mean "appId"/,
  );
  expect(() => parseSettings([], 'a.json')).toThrow('The settings must be an object in { }, not a list.');
});

test.each([
  [{ securityKey: 'hunter2' }, 'set DPI_SECURITY_KEY'],
  [{ DPI_SECURITY_KEY_DEV: 'hunter2' }, 'is a secret'],
  [{ serverUrl: 'https://me:hunter2@example.com' }, 'no password'],
])('the secret in %j is refused and not repeated', (settings, message) => {
  expect(mistakeIn(settings)).toContain(message);
  expect(mistakeIn(settings)).not.toContain('hunter2');
});

test('paths and numbers are taken as people write them', () => {
  expect(
    parse({
      logo: './logo.svg',
      products: { a: { image: 'art\\a.png', amount: '100' }, b: { image: 'https://example.com/b.png?w=1' } },
      sandboxCatalog: [{ ...row, price: 4.99 }],
    }),
  ).toMatchObject({
    logo: 'logo.svg',
    products: { a: { image: 'art/a.png', amount: 100 }, b: { image: 'https://example.com/b.png?w=1' } },
    sandboxCatalog: [{ price: '4.99' }],
  });
});

test('colours, codes, years and privileges are read in one spelling', () => {
  const plan = { ...row, type: 'subscription', prices: { gb: 2 }, cycle: { unit: 'year', every: 2 } };
  const titles = [{ id: 't', title: 'T', prices: { fr: { price: 1, currency: 'eur' } } }];
  expect(
    parse({
      accent: '#F0a',
      name: { DE: 'Laden', pt_br: 'Loja', 'ZH-HANT': '商店' },
      privileges: ['sso.partner', 'internet', 'http://developer.samsung.com/privilege/drmplay'],
      sandboxCatalog: [plan],
      dynamicProducts: { d: { titles } },
    }),
  ).toMatchObject({
    accent: '#FF00aa',
    name: 'Laden',
    localizedName: { de: 'Laden', 'pt-BR': 'Loja', 'zh-Hant': '商店' },
    privileges: [
      'http://developer.samsung.com/privilege/sso.partner',
      'http://tizen.org/privilege/internet',
      'http://developer.samsung.com/privilege/drmplay',
    ],
    sandboxCatalog: [{ prices: { GB: '2' }, cycle: { unit: 'month', every: 24 } }],
    dynamicProducts: { d: { titles: [{ prices: { FR: { price: '1', currency: 'EUR' } } }] } },
  });
});

test.each([
  ['./public/play.html?film=a.b#end', 'play.html?film=a.b#end'],
  ['films\\Part #2?.html', 'films/Part%20%232%3F.html'],
  ['100%.html', '100%25.html'],
  ['my%20film.html', 'my%20film.html'],
  ['https://example.com/a b?c', 'https://example.com/a b?c'],
])('the page %s has the address %s, also when a server reads it again', (typed, address) => {
  const read = (open) => parse({ products: { a: { open } } }).products.a.open;
  expect([read(typed), read(read(typed))]).toEqual([address, address]);
});
