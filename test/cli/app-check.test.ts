import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'vite';
import { beforeAll, expect, test } from 'vitest';
import { PACKAGE_ROOT } from '../../src/tooling/package-root.js';
import { tizenCheckout } from '../../src/vite/index.js';
import { buildBundles } from '../support/build-store.js';
import { tempDir } from '../support/temp-dir.js';
import { appFiles, CONFIG, WEBAPIS, widgetIn, widgetOf } from './support/own-app.js';
import { sellerDir } from './support/seller.js';

const SERVER = 'https://shop.test';
const page = (html) => ({ 'index.html': `${WEBAPIS}\n${html}` });
const config = (from, to = '') => ({ 'config.xml': CONFIG.replace(from, to) });
const access = (rule) => config(/<access.*/, rule);
const policy = (text) => access(`<tizen:content-security-policy>${text}</tizen:content-security-policy>`);
const NAVIGATION = access('<tizen:allow-navigation>shop.test</tizen:allow-navigation>');
const SCREENS = { 'app.js': 'document.createElement("tizen-checkout-screens")' };
const OPEN = access('<access origin="*"/>');

const report = async (...app) =>
  (await widgetOf(...app)).findings.map(({ level, text }) => `${level} ${text}`).join('\n');

beforeAll(() => buildBundles());

test.each([
  [
    config(/.*billing.*/),
    /^fail .*\n<tizen:privilege name="http:\/\/developer.samsung.com\/privilege\/billing"\/>$/,
  ],
  [config(/<tizen:privilege.*billing.*/, '<!-- $& -->'), /^fail .*\n.*billing/],
  [config(/.*sso.*/), /^warn Unless .*customerId.*\n<tizen:privilege .*sso.partner/],
  [{ 'app.js': 'tizen.tvinputdevice.registerKey("1")' }, /^fail .*\n.*tv.inputdevice/],
  [
    access(''),
    /^fail .*\n<access origin="https:\/\/sbox-checkoutapi.*\n<access origin="https:\/\/checkoutapi/,
  ],
  [access('<access origin="https://samsungcheckout.com"/>'), /^fail .*\n<access/],
  [access('<access origin="http://samsungcheckout.com" subdomains="true"/>'), /^fail .*\n<access/],
  [policy("default-src 'self'"), /^fail .*content-security-policy.*\nhttps:\/\/sbox/],
  [policy("default-src 'self'; img-src *"), /^fail .*content-security-policy.*\nhttps:\/\/sbox/],
  [policy("default-src *; connect-src 'self'"), /^fail .*content-security-policy.*\nhttps:\/\/sbox/],
  [{ ...NAVIGATION, ...SCREENS }, /^note .*policy mode.*gets tizen-checkout-ui.css[^\n]*$/],
  [{ ...policy(''), ...SCREENS }, /^note .*gets tizen-checkout-ui.css[^\n]*$/],
  [
    { ...policy("style-src 'self' 'unsafe-inline' 'nonce-a'"), ...SCREENS },
    /^note .*gets tizen-checkout-ui.css/,
  ],
  [{ ...policy('style-src https://cdn.test'), ...SCREENS }, /^fail .*nobody can buy.*\nstyle-src 'self'$/m],
  [{ ...NAVIGATION, ...page('<script>start()</script>') }, /^fail .*blocks the inline scripts of index.html/],
  [{ 'app.js': 'go({ appId, securityKey: void 0 })' }, /^fail The app was built with no DPI key/],
  [
    { 'app.js': 'const key = ""; go({ appId, securityKey: key })' },
    /^fail The app was built with no DPI key/,
  ],
  [{ 'app.js': 'go({ appId: "3209999999999", securityKey })' }, /^fail The app's appId is 3209999999999/],
  [
    { 'app.js': `const u = '${SERVER}/api'; go({ appId, serverUrl: u })` },
    /\n<access origin="https:\/\/shop.test" [^\n]*$/,
  ],
  [{ 'app.js': 'fetch(`https://api.test/films`)' }, /\n<access origin="https:\/\/api.test"/],
  [page('<img src="https://cdn.test/a.png">'), /\n<access origin="https:\/\/cdn.test"/],
  [config('2.3.4', '2.3'), /^fail The version/],
  [config('"4.0"', '"2.3"'), /^warn .*\nrequired_version="4.0"$/],
  [{ 'icon.png': undefined }, /^warn The app's icon/],
  [{ 'index.html': `<!-- ${WEBAPIS} -->` }, /^fail .*\n<script src="\$WEBAPIS\/webapis\/webapis.js">/],
  [
    page('<SCRIPT TYPE=Module src=/app.js></SCRIPT>'),
    /^fail .*module scripts.*\n<script defer src=".\/app.js">/,
  ],
  [page('<script type=module src=app.js></script><script nomodule></script>'), /^warn .*module scripts/],
  [{ 'app.js': 'import "./b.js"' }, /^fail app.js is written as a module/],
  [{ 'app.js': 'start(' }, /^fail app.js is not valid JavaScript/],
  [page('<script src="/app.js"></script>'), /^fail .*base: '.\/'\nindex.html: write .\/app.js for \/app.js$/],
  [page('<script src="//cdn.test/a.js"></script>'), /write https:\/\/cdn.test\/a.js/],
  [{ 'css/a.css': 'a { background: url(/icon.png) }' }, /css\/a.css: write ..\/icon.png for/],
  [{ 'app.js': 'image.src = "/icon.png"' }, /^warn .*\napp.js: write .\/icon.png/],
  [page('<script src="App.js"></script>'), /^fail .*\nindex.html loads App.js$/],
  [page('<script>\na?.b</script>'), /^fail index.html .*\nline 3: optional chaining.*\n.*\n.*'chrome56'/],
  [{ 'later.js': 'a ?? b' }, /^warn later.js has syntax/],
  [
    { ...OPEN, 'app.js': `go({ serverUrl: '${SERVER}', securityKey: 'k' })` },
    /^fail A DPI security key is in app.js/,
  ],
  [{ 'app.js': "go({ appId, securityKey, zone: 'DEV' })" }, /^warn .*staging zone/],
])('%j is reported', async (files, finding) => {
  expect(await report(files)).toMatch(finding);
});

test.each([
  [{}],
  [OPEN],
  [NAVIGATION],
  [{ ...policy("style-src 'unsafe-inline'"), ...SCREENS }],
  [{ ...NAVIGATION, ...SCREENS, 'tizen-checkout-ui.css': '' }],
  [{ ...config(/.*sso.*/), 'app.js': 'go({ appId, securityKey, account })' }],
  [{ 'app.js': `player({ serverUrl: '${SERVER}' })` }],
  [{ 'app.js': `stats({ appId, serverUrl: '${SERVER}' }); go({ appId, securityKey: 'k' })` }],
  [policy("default-src 'self'; connect-src https://*.samsungcheckout.com")],
  [{ ...access(''), 'app.js': 'go({ appId, securityKey, transport: "webapis" })' }],
  [{ ...config(/.*sso.*/), 'app.js': 'go({ appId, securityKey, customerId: () => user.id })' }],
  [{ ...config(/.*sso.*/), 'app.js': 'async function who() {}; go(merge(options, { customerId: who }))' }],
  [{ 'app.js': 'const defaults = { appId: "", securityKey: "" }' }],
  [{ ...OPEN, 'app.js': `go({ appId, securityKey: void 0, serverUrl: '${SERVER}' })` }],
  [{ 'index.html': '<script src="app.js"></script>', 'app.js': 'load("$WEBAPIS/webapis/webapis.js")' }],
  [page('<a href="/films">x</a><link rel=icon href=/a.ico><script type="application/json">{"a":}</script>')],
  [{ ...page('<script src="my%20app.js?v=2"></script>'), 'my app.js': '' }],
  [
    {
      'app.js':
        'async function f(a) { await route("/films", "a?.b ?? c", /[(?<=]\\(?<x/, a ** 2, [f(a), 1,]) }',
    },
  ],
])('%j raises no alarm', async (files) => {
  expect(await report(files)).toBe('');
});

test.each([
  ['f(a,)', '4.0', '5.0'],
  ['x = { ...a }', '4.0', '5.0'],
  ['/(?<=a)/', '4.0', '5.0'],
  ['import("./a.js")', '4.0', '5.0'],
  ['async function* f() {}', '4.0', '5.0'],
  ['/(?<name>a)/', '5.0', '5.5'],
  ['try {} catch {}', '5.0', '5.5'],
  ['class A { a = 1 }', '5.5', '6.0'],
  ['x = 1_000', '5.5', '6.0'],
  ['a?.b', '6.0', '6.5'],
  ['a ||= b', '6.0', '6.5'],
  ['class A { static {} }', '6.5', '7.0'],
  ['/a/v', '8.0', '10.0'],
])('%s is too new for Tizen %s, and not for %s', async (code, older, newer) => {
  const reportFor = (version) => report({ ...config('"4.0"', `"${version}"`), 'app.js': code });
  expect(await reportFor(older)).toMatch(/^fail app.js has syntax that is too new/);
  expect(await reportFor(newer)).toBe('');
});

test("the environment's key is found in any file of an app that uses a server, and is never printed", async () => {
  const env = { DPI_SECURITY_KEY: 'live-secret' };
  const files = { ...OPEN, 'app.js.map': '{"sourcesContent":["live-secret"]}' };
  expect(await report(files, { serverUrl: SERVER }, env)).toMatch(/^fail .* in app.js.map(?!.*live-secret)/s);
  expect(await widgetOf(files, {}, env)).toMatchObject({ findings: [], holdsSecurityKey: true });
});

test("an app with another key than the environment's is reported, and neither key is printed", async () => {
  const env = { DPI_SECURITY_KEY: 'live-secret', DPI_SECURITY_KEY_DEV: 'test-secret' };
  const reportFor = (key) => report({ 'app.js': `go({ appId, securityKey: '${key}' })` }, {}, env);
  expect(await reportFor('old-secret')).toMatch(
    /^fail The app's securityKey is not DPI_SECURITY_KEY(?!.*-secret)/s,
  );
  expect([await reportFor('live-secret'), await reportFor('test-secret')]).toEqual(['', '']);
});

test("our own script-tag builds raise no alarm, and do not hide that Samsung's sign-in is used", async () => {
  const web = join(PACKAGE_ROOT, 'lib/web');
  const names = readdirSync(web).filter((name) => /^(tizen-checkout|language|app).*\.(js|css)$/.test(name));
  const files = Object.fromEntries(names.map((name) => [name, readFileSync(join(web, name))]));
  expect(names).toEqual(expect.arrayContaining(['tizen-checkout.js', 'app.js']));
  expect(await report({ ...files, ...access(`<access origin="${SERVER}"/>`) }, { serverUrl: SERVER })).toBe(
    '',
  );
  expect(await report({ ...files, ...config(/.*sso.*/) })).toMatch(/^warn Unless/);
});

async function bundled(code, minify) {
  const input = join(tempDir({ 'main.js': code.replaceAll('SRC', join(PACKAGE_ROOT, 'src')) }), 'main.js');
  const { output } = await build({
    configFile: false,
    logLevel: 'silent',
    build: { write: false, minify, target: 'chrome56', rollupOptions: { input, output: { format: 'iife' } } },
  });
  return { 'app.js': output[0].code };
}

test.each([true, false])('the bundled library raises no alarm (minified: %s)', async (minify) => {
  const files = await bundled(
    `import { createCheckout } from 'SRC/index.ts';
     window.checkout = createCheckout({ appId: '1', serverUrl: '${SERVER}' });`,
    minify,
  );
  expect(files['app.js']).toMatch(/checkoutapi\.samsungcheckout\.com/);
  expect(await widgetOf({ ...files, ...access(`<access origin="${SERVER}"/>`) })).toMatchObject({
    findings: [],
    holdsSecurityKey: false,
  });
  expect(await report({ ...files, ...config(/.*sso.*/) })).toMatch(/^warn Unless/m);
});

test('in policy mode the style sheet goes beside the start page', async () => {
  const moved = NAVIGATION['config.xml'].replace('"index.html"', '"tv/start.html"');
  const { files } = await widgetOf({ ...SCREENS, 'config.xml': moved, 'tv/start.html': WEBAPIS });
  expect(String(files.get('tv/tizen-checkout-ui.css'))).toContain(':host');
});

test('createAccount adds nothing to the bundle of an app that does not import it', async () => {
  const bundleOf = async (names) =>
    (await bundled(`import { ${names} } from 'SRC/index.ts'; window.used = [${names}];`, false))['app.js'];
  const OF_THE_LOGIN = /device_code|openid-configuration|tizen-checkout-login/;
  expect(await bundleOf('createCheckout')).not.toMatch(OF_THE_LOGIN);
  expect(await bundleOf('createCheckout, createAccount')).toMatch(OF_THE_LOGIN);
});

test('the bundled sandbox fails a real app, and makes a demo of one whose settings say so', async () => {
  const files = await bundled("import { createSandbox } from 'SRC/sandbox/index.ts'; createSandbox();", true);
  expect(await report(files)).toMatch(/^fail Sandbox code is in app.js/);
  expect(await report(files, { sandbox: true })).toMatch(
    /^warn .*your own package ID.*\nwarn .*charges nobody.$/,
  );
});

/** An app with the library and the screens, built by our plugin, and with no config.xml of its own. */
async function builtWithPlugin(settings, moreOptions = '') {
  const main = `import { createCheckout } from '${join(PACKAGE_ROOT, 'src/index.ts')}';
    import { createScreens } from '${join(PACKAGE_ROOT, 'src/ui/index.ts')}';
    import { checkoutOptions, screenOptions } from 'tizen-checkout/settings';
    async function customerId() { return (await window.user).id; }
    createScreens(createCheckout({ ...checkoutOptions, ${moreOptions} }), screenOptions).presentStore();`;
  const root = sellerDir(settings, {
    'index.html': '<script type="module" src="/main.js"></script>',
    'main.js': main,
    'public/icon.png': appFiles()['icon.png'],
  });
  await build({ root, configFile: false, logLevel: 'silent', plugins: [tizenCheckout()] });
  const widget = await widgetIn(join(root, 'dist'), settings);
  return { ...widget, findings: widget.findings.filter(({ level }) => level !== 'note') };
}

test.each(['customerId: () => window.user', 'customerId'])(
  "the plugin's build of the screens raises no alarm, and sees the sign-in in { %s }",
  async (option) => {
    expect(await builtWithPlugin({ serverUrl: SERVER }, option)).toMatchObject({
      findings: [],
      holdsSecurityKey: false,
      needsPartnerLevel: false,
    });
  },
);

test("the plugin's build with no key is said to be unable to sell", async () => {
  expect(await builtWithPlugin({ sandbox: true })).toMatchObject({
    findings: [{ level: 'fail', text: expect.stringContaining('built with no DPI key') }],
    holdsSecurityKey: false,
    needsPartnerLevel: true,
  });
});
