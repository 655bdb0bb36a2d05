import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { runInNewContext } from 'node:vm';
import { beforeAll, describe, expect, test } from 'vitest';
import { STORE_FILES } from '../../src/app/files.js';
import { loadProject } from '../../src/settings/project.js';
import { PACKAGE_ROOT } from '../../src/tooling/package-root.js';
import { buildStoreFiles } from '../../src/tooling/store/files.js';
import { planPreview, planStore } from '../../src/tooling/store/plan.js';
import { writeStore } from '../../src/tooling/store/write.js';
import { buildBundles, demoSettings } from '../support/build-store.js';
import { projectDir } from '../support/demo.js';
import { tempDir } from '../support/temp-dir.js';

const env = { DPI_SECURITY_KEY: 'live-key-1', DPI_SECURITY_KEY_DEV: 'live-key-2' };

function project(settings, files = {}) {
  const cwd = projectDir({ appId: '1', ...settings }, files);
  return loadProject({ cwd, env });
}
const build = (settings, files = {}) => buildStoreFiles(planStore(project(settings, files)));
const scriptsOf = (files) =>
  [...String(files.get('index.html')).matchAll(/<script src="(.*?)"/g)].map((m) => m[1]);
const everything = (files) => [...files.values()].join('\n');
function globalsOf(files) {
  const window = {};
  runInNewContext(String(files.get('settings.js')), { window });
  return JSON.parse(JSON.stringify(window));
}

beforeAll(() => buildBundles('app', 'sandbox'));

test('a real store has webapis, the keys and the account script, and nothing of the demo', async () => {
  const sandboxCatalog = [{ id: 'a', title: 'A', type: 'consumable', price: '1' }];
  const files = await build({ accountScript: 'my login.js', sandboxCatalog }, { 'public/my login.js': '' });
  expect(scriptsOf(files)).toEqual(['$WEBAPIS/webapis/webapis.js', 'settings.js', 'my%20login.js', 'app.js']);
  expect([...files.keys()].sort()).toEqual(
    [
      ...STORE_FILES,
      'icon.png',
      'index.html',
      'my login.js',
      'settings.js',
      'third-party-licenses.txt',
    ].sort(),
  );
  expect(Object.keys(globalsOf(files))).toEqual(['CHECKOUT_SETTINGS']);
  expect(globalsOf(files).CHECKOUT_SETTINGS).toMatchObject({
    demo: false,
    checkout: { appId: '1', securityKey: 'live-key-1', securityKeyDev: 'live-key-2' },
  });
});

test('the demo runs on the sandbox', async () => {
  const files = await build(demoSettings);
  expect(scriptsOf(files)).toEqual(['settings.js', 'sandbox.js', 'app.js']);
  expect(files.has('art/coins_100.webp')).toBe(true);
});

test('a store with a server, a demo and a preview hold no key', async () => {
  expect(everything(await build({ serverUrl: 'https://example.com' }))).not.toContain('live-key');
  expect(everything(await build({ sandbox: true }))).not.toContain('live-key');
  const preview = await buildStoreFiles(
    planPreview(project({ dpiUrl: 'https://real.test', serverUrl: 'https://real.test' })),
  );
  expect(everything(preview)).not.toMatch(/live-key|real\.test|\$WEBAPIS\/webapis\/webapis\.js"><\/script>/);
});

test('the bundles are classic scripts that ask for no module', async () => {
  const files = await build({ sandbox: true });
  for (const name of ['app.js', 'sandbox.js']) {
    expect(String(files.get(name))).not.toMatch(/\brequire\(|import\.meta|__vite-browser-external/);
  }
});

test('a store carries the licence of each package that is bundled, the font too, and of no other', async () => {
  const notices = String((await build({ sandbox: true })).get('third-party-licenses.txt'));
  for (const name of ['@fontsource/figtree', 'preact']) {
    expect(notices.split(`== ${name} `)).toHaveLength(2);
    expect(notices).toContain(
      readFileSync(join(PACKAGE_ROOT, 'node_modules', name, 'LICENSE'), 'utf8').trim(),
    );
  }
  expect(notices).not.toMatch(/^== (vite|node-forge) /m);
});

test("the seller's text stays text", async () => {
  const name = `</title></script><b>$& "Café"\u2028!`;
  const files = await build({ name });
  expect(globalsOf(files).CHECKOUT_SETTINGS.name).toBe(name);
  expect(String(files.get('settings.js'))).toMatch(/^[ -;=-~\n]+$/);
  expect(String(files.get('index.html'))).toContain(
    '<title>&#60;/title&#62;&#60;/script&#62;&#60;b&#62;$&#38; ',
  );
});

test("a preview sells sandboxCatalog, else what products suggests, else the demo's catalog", () => {
  const products = { gems: { balance: 'gems' }, gold_month: {}, day_pass: {}, no_ads: {} };
  const sandboxCatalog = [{ id: 'a', title: 'A', type: 'consumable', price: '1' }];
  expect(planPreview(project({ sandboxCatalog })).catalog).toEqual(sandboxCatalog);
  expect(planPreview(project({ products })).catalog.map((row) => `${row.title}: ${row.type}`)).toEqual([
    'Gems: consumable',
    'Gold Month: subscription',
    'Day Pass: limited-period',
    'No Ads: non-consumable',
  ]);
  expect(planPreview(project({})).catalog).toBeUndefined();
  expect(planPreview(project(demoSettings)).catalog).toBeUndefined();
});

test('a preview also sells the products that its catalog lacks, but no dynamic one', () => {
  const settings = {
    sandbox: true,
    products: { a: {}, new_film: {}, films: {}, rental: {} },
    dynamicProducts: { films: { titles: [{ id: 'rental', title: 'R', prices: {} }] } },
  };
  const sandboxCatalog = [{ id: 'a', title: 'Listed', type: 'consumable', price: '1' }];
  const titles = (more) => planPreview(project({ ...settings, ...more })).catalog.map(({ title }) => title);
  expect(titles({ sandboxCatalog })).toEqual(['Listed', 'New Film']);
  expect(titles({})).toEqual(expect.arrayContaining(['Lumen Premium', 'A', 'New Film']));
});

test('the app gets the settings of its screens, the zone and the bundles', async () => {
  const screens = {
    name: { de: 'Laden', en: 'Shop' },
    wordmark: true,
    terms: { en: 'https://example.com/terms', de: 'https://example.com/agb' },
    privacy: 'We keep nothing.',
    support: 'help@example.com',
    rails: [{ title: { en: 'New' }, products: ['all'] }],
    balances: { coins: { label: { en: 'Gold' } } },
    words: { nl: { back: 'Terug', days: { one: '{count} dag', other: '{count} dagen' } } },
  };
  const all = {
    entitlement: ['films', 'sport'],
    title: { en: 'All' },
    hidden: true,
    open: 'https://example.com/a?b#c',
    openLabel: 'Go',
  };
  const files = await build({ ...screens, zone: 'DEV', products: { all } });
  expect(globalsOf(files).CHECKOUT_SETTINGS).toMatchObject({
    ...screens,
    checkout: { zone: 'DEV', products: { all } },
  });
  expect(String(files.get('index.html'))).toContain('<title>Shop</title>');
});

describe('public/', () => {
  test("the seller's files win, and hidden files and certificates stay behind", async () => {
    const files = await build(
      { logo: 'logo.svg' },
      { 'public/icon.png': 'mine', 'public/art/x.svg': 'x', 'public/.env': 'a', 'public/author.p12': 'b' },
    );
    expect(String(files.get('icon.png'))).toBe('mine');
    expect([...files.keys()].slice(-3).sort()).toEqual(['art/x.svg', 'icon.png', 'logo.svg']);
  });

  // A seller may have deleted the demo's artwork from this clone, or added their own.
  const hasDemoArt = ['logo.svg', 'art/coins_100.svg', 'art/pass_day.svg', 'art/pass_day.webp'].every(
    (path) => existsSync(join(PACKAGE_ROOT, 'public', path)),
  );

  test.runIf(hasDemoArt)("a picture that the seller lacks comes from the demo's", async () => {
    expect((await build({ logo: 'art/coins_100.svg' })).has('art/coins_100.svg')).toBe(true);
  });

  test.runIf(hasDemoArt)("in a clone, the demo's artwork ships only where the settings name it", async () => {
    const inClone = {
      ...project({ logo: 'art/coins_100.svg', products: { b: { image: 'art/pass_day.webp' } } }),
      file: join(PACKAGE_ROOT, 'a.json'),
    };
    const paths = [...(await buildStoreFiles(planStore(inClone))).keys()];
    expect(
      paths.filter((path) => /^(logo|art\/(coins_100|pass_day))\.(svg|webp)$|^demo-player/.test(path)),
    ).toEqual(['art/coins_100.svg', 'art/pass_day.webp']);
  });

  test('a path may start with public/, unless that names a folder inside it', async () => {
    const settings = {
      logo: 'public/a.svg',
      accountScript: './public/b.js',
      products: { c: { open: 'public/c d.html?e=1' } },
    };
    const files = await build(settings, {
      'public/a.svg': '',
      'public/public/b.js': '',
      'public/c d.html': '',
    });
    expect(globalsOf(files).CHECKOUT_SETTINGS).toMatchObject({
      logo: 'a.svg',
      checkout: { products: { c: { open: 'c%20d.html?e=1' } } },
    });
    expect(scriptsOf(files)).toContain('public/b.js');
  });

  test('a name is found however its accents are stored', async () => {
    const files = await build({ logo: 'caf\u00e9.svg' }, { 'public/cafe\u0301.svg': 'mine' });
    expect(String(files.get('caf\u00e9.svg'))).toBe('mine');
  });

  test('a page to open must exist, for a product and for a title', async () => {
    const titles = [{ id: 't', title: 'T', prices: {}, open: 'b.html#start' }];
    const settings = {
      sandbox: true,
      products: { a: { open: 'a.html?x=1' } },
      dynamicProducts: { d: { titles } },
    };
    await expect(build(settings)).rejects.toThrow(
      /"products.a.open" names a.html, which is not in.*\n.*"dynamicProducts.d.titles\[0\].open" names b.html,/,
    );
  });

  test('a missing image and a clashing name are named', async () => {
    await expect(build({ products: { a: { image: 'A.png' } } }, { 'public/a.png': '' })).rejects.toThrow(
      '"products.a.image" names A.png, which is not in',
    );
    await expect(build({}, { 'public/app.js': '' })).rejects.toThrow(
      /app\.js has the name of one of the store's own/,
    );
  });
});

describe('the output folder', () => {
  test('loses the earlier build, and keeps what the seller added', async () => {
    const dir = tempDir();
    writeStore(await build(demoSettings), dir);
    writeFileSync(join(dir, 'notes.txt'), 'mine');
    writeStore(await build({}), dir);
    expect(
      ['sandbox.js', 'art', 'notes.txt', 'app.js'].filter((name) => existsSync(join(dir, name))),
    ).toEqual(['notes.txt', 'app.js']);
  });

  test("is left alone when a file of the seller's is in the way", async () => {
    const dir = tempDir();
    writeStore(await build({}), dir);
    writeFileSync(join(dir, 'notes.txt'), 'mine');
    const files = await build({}, { 'public/notes.txt': 'other' });
    expect(() => writeStore(files, dir)).toThrow(/notes.txt, and this one would replace it/);
    expect(readFileSync(join(dir, 'notes.txt'), 'utf8')).toBe('mine');
    expect(existsSync(join(dir, 'app.js'))).toBe(true);
  });

  test('is left alone when it is not a build', async () => {
    const dir = tempDir({ 'index.html': 'mine' });
    const files = await build({});
    expect(() => writeStore(files, dir)).toThrow('is left as it is');
    expect(readdirSync(dir)).toEqual(['index.html']);
    expect(readFileSync(join(dir, 'index.html'), 'utf8')).toBe('mine');
  });
});
