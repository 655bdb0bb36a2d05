import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { runInNewContext } from 'node:vm';
import { beforeAll, describe, expect, test } from 'vitest';
import { PACKAGE_ROOT } from '../../src/cli/package-root.js';
import { storeFiles } from '../../src/cli/store/files.js';
import { planPreview, planStore } from '../../src/cli/store/plan.js';
import { writeStore } from '../../src/cli/store/write.js';
import { loadProject } from '../../src/settings/project.js';
import { buildBundles, demoSettings } from '../support/build-store.js';
import { projectDir } from '../support/demo.js';
import { tempDir } from '../support/temp-dir.js';

const env = { DPI_SECURITY_KEY: 'live-key-1', DPI_SECURITY_KEY_DEV: 'live-key-2' };

function project(settings, files = {}) {
  const cwd = projectDir({ appId: '1', ...settings }, files);
  return loadProject({ cwd, env });
}
const build = (settings, files = {}) => storeFiles(planStore(project(settings, files)));
const scriptsOf = (files) =>
  [...String(files.get('index.html')).matchAll(/<script src="(.*?)"/g)].map((m) => m[1]);
const everything = (files) => [...files.values()].join('\n');
function globalsOf(files) {
  const window = {};
  runInNewContext(String(files.get('settings.js')), { window });
  return JSON.parse(JSON.stringify(window));
}

beforeAll(() => buildBundles('app', 'sandbox'));

test('a real store has webapis, the keys and the account script, and nothing of the demo', () => {
  const sandboxCatalog = [{ id: 'a', title: 'A', type: 'consumable', price: '1' }];
  const files = build({ accountScript: 'my login.js', sandboxCatalog }, { 'public/my login.js': '' });
  expect(scriptsOf(files)).toEqual(['$WEBAPIS/webapis/webapis.js', 'settings.js', 'my%20login.js', 'app.js']);
  expect([...files.keys()].sort()).toEqual([
    'app.css',
    'app.js',
    'icon.png',
    'index.html',
    ...['ar', 'de', 'en', 'es', 'fr', 'it', 'ko', 'pt'].map((tag) => `language-${tag}.js`),
    'my login.js',
    'settings.js',
    'third-party-licenses.txt',
  ]);
  expect(Object.keys(globalsOf(files))).toEqual(['CHECKOUT_SETTINGS']);
  expect(globalsOf(files).CHECKOUT_SETTINGS).toMatchObject({
    demo: false,
    checkout: { appId: '1', securityKey: 'live-key-1', securityKeyDev: 'live-key-2' },
  });
});

test('the demo runs on the sandbox', () => {
  const files = build(demoSettings);
  expect(scriptsOf(files)).toEqual(['settings.js', 'sandbox.js', 'app.js']);
  expect(files.has('art/coins_100.webp')).toBe(true);
});

test('a store with a server, a demo and a preview hold no key', () => {
  expect(everything(build({ serverUrl: 'https://example.com' }))).not.toContain('live-key');
  expect(everything(build({ sandbox: true }))).not.toContain('live-key');
  const preview = storeFiles(
    planPreview(project({ dpiUrl: 'https://real.test', serverUrl: 'https://real.test' })),
  );
  expect(everything(preview)).not.toMatch(/live-key|real\.test|\$WEBAPIS\/webapis\/webapis\.js"><\/script>/);
});

test('the bundles are classic scripts that ask for no module', () => {
  const files = build({ sandbox: true });
  for (const name of ['app.js', 'sandbox.js']) {
    expect(String(files.get(name))).not.toMatch(/\brequire\(|import\.meta|__vite-browser-external/);
  }
});

test('a store carries the licence of each package that is bundled, the font too, and of no other', () => {
  const notices = String(build({ sandbox: true }).get('third-party-licenses.txt'));
  for (const name of ['@fontsource/figtree', 'preact']) {
    expect(notices.split(`== ${name} `)).toHaveLength(2);
    expect(notices).toContain(
      readFileSync(join(PACKAGE_ROOT, 'node_modules', name, 'LICENSE'), 'utf8').trim(),
    );
  }
  expect(notices).not.toMatch(/^== (vite|node-forge) /m);
});

test("the seller's text stays text", () => {
  const name = `</title></script><b>$& "Café"\u2028!`;
  const files = build({ name });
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

describe('public/', () => {
  test("the seller's files win, and hidden files and certificates stay behind", () => {
    const files = build(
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

  test.runIf(hasDemoArt)("a picture that the seller lacks comes from the demo's", () => {
    expect(build({ logo: 'art/coins_100.svg' }).has('art/coins_100.svg')).toBe(true);
  });

  test.runIf(hasDemoArt)("in a clone, the demo's artwork ships only where the settings name it", () => {
    const inClone = {
      ...project({ products: { a: { image: 'art/coins_100.svg' }, b: { image: 'art/pass_day.webp' } } }),
      file: join(PACKAGE_ROOT, 'a.json'),
    };
    const paths = [...storeFiles(planStore(inClone)).keys()];
    expect(paths.filter((path) => /^(logo|art\/(coins_100|pass_day))\.(svg|webp)$/.test(path))).toEqual([
      'art/coins_100.svg',
      'art/pass_day.webp',
    ]);
  });

  test('a missing image and a clashing name are named', () => {
    expect(() => build({ products: { a: { image: 'A.png' } } }, { 'public/a.png': '' })).toThrow(
      '"products.a.image" names A.png, which is not in',
    );
    expect(() => build({}, { 'public/app.js': '' })).toThrow(
      /app\.js has the name of one of the store's own/,
    );
  });
});

describe('the output folder', () => {
  test('loses the earlier build, and keeps what the seller added', () => {
    const dir = tempDir();
    writeStore(build(demoSettings), dir);
    writeFileSync(join(dir, 'notes.txt'), 'mine');
    writeStore(build({}), dir);
    expect(
      ['sandbox.js', 'art', 'notes.txt', 'app.js'].filter((name) => existsSync(join(dir, name))),
    ).toEqual(['notes.txt', 'app.js']);
  });

  test('is left alone when it is not a build', () => {
    const dir = tempDir({ 'index.html': 'mine' });
    expect(() => writeStore(build({}), dir)).toThrow('is left as it is');
    expect(readdirSync(dir)).toEqual(['index.html']);
    expect(readFileSync(join(dir, 'index.html'), 'utf8')).toBe('mine');
  });
});
