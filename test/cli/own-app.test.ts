import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { unzipSync } from 'fflate';
import { beforeAll, expect, test } from 'vitest';
import { PACKAGE_ROOT } from '../../src/tooling/package-root.js';
import { checkPackedSecrets } from '../../src/tooling/wgt/secrets.js';
import { checkOtherApp } from '../../src/tooling/wgt/source.js';
import { buildBundles } from '../support/build-store.js';
import { runCli } from '../support/cli.js';
import { tempDir } from '../support/temp-dir.js';
import { appFiles, CONFIG, inDist, widgetIn, widgetOf } from './support/own-app.js';
import { sellerDir } from './support/seller.js';
import { fakeStudio, TV, withoutStudio } from './support/studio.js';

const APP_FILES = Object.keys(appFiles()).sort();
const NPM_FILES = { 'package.json': '', 'package-lock.json': '', 'yarn.lock': '', 'lib/pnpm-lock.yaml': '' };
const packed = (cwd, name) => unzipSync(readFileSync(join(cwd, 'build', name)));

beforeAll(() => buildBundles('app', 'sandbox'));

test('an app with a config.xml is packed unchanged, under its own IDs, with no settings and no key', async () => {
  const files = appFiles({ 'art/a b.svg': '<svg/>' });
  const cwd = tempDir(
    inDist({ ...files, 'signature1.xml': 'stale', 'Old.wgt': '', '.vite/manifest.json': '', ...NPM_FILES }),
  );
  const { code, stdout } = await runCli(['package', '--app', 'dist'], cwd, withoutStudio());
  expect(code).toBe(0);
  expect(stdout).toMatch(/^Packaged Flix Café 2.3.4 \(FlixApp123.Flix\) as .*Flix-Cafe.wgt, from dist/);
  expect(stdout).not.toContain('Warning');
  const wgt = packed(cwd, 'Flix-Cafe.wgt');
  expect(Object.keys(wgt).sort()).toEqual(Object.keys(files).sort());
  expect(Buffer.from(wgt['config.xml']).toString()).toBe(CONFIG);
});

test("an app with no config.xml gets one that can sell, though the settings are still the starter's", async () => {
  const files = { 'config.xml': undefined, 'icon.png': undefined, 'app.js': 'fetch("https://api.test/a")' };
  const widget = await widgetOf(files, { name: 'Flix', sandbox: true });
  expect(widget).toMatchObject({ applicationId: 'igkjzzqpiz.Store', isDemo: false, needsPartnerLevel: true });
  expect(String(widget.files.get('config.xml'))).toMatch(/\/checkoutapi.*api\.test.*privilege\/billing/s);
  expect(widget.findings.map(({ text }) => text)).toEqual([
    expect.stringContaining('made from the settings'),
    expect.stringMatching(/reach only https:..sbox.*, https:..api.test. The setting "accessOrigins"/),
    expect.stringContaining("demo's icon"),
  ]);
});

test('a config.xml that is made for an app names the hosts that it closes, until the settings allow them', async () => {
  const files = {
    'config.xml': undefined,
    'app.js': `// https://comment.test
      play(\`https://video.test/\${id}.mpd\`, 'http://www.w3.org/2000/svg', 'https://' + host, 'https://help.test/tv');`,
    'data/films.json': '[{ "poster": "https:\\/\\/art.test:8443\\/a.jpg" }]',
  };
  const warningsWith = async (accessOrigins) =>
    (await widgetOf(files, { support: 'https://help.test/tv', accessOrigins })).findings.filter(
      ({ level }) => level !== 'note',
    );
  const [{ text }, ...others] = await warningsWith(['https://mine.test']);
  const advised = JSON.parse(`{${text.split('\n').at(-1)}}`).accessOrigins;
  expect([advised, others]).toEqual([
    ['https://mine.test', 'https://art.test:8443', 'https://video.test'],
    [],
  ]);
  expect(await warningsWith(advised)).toEqual([]);
});

test.each([
  ["createAccount({ issuer: 'https://login.test/tv', clientId: 'tv' })", ['https://login.test']],
  [
    "createAccount({ clientId, endpoints: { deviceAuthorization: 'https://a.test/c', token: 'https://b.test/t' } })",
    ['https://a.test', 'https://b.test'],
  ],
])('an app that calls %s gets its login and both servers, and no partner privilege', async (call, login) => {
  const servers = "go({ appId, serverUrl: 'https://shop.test', serverUrlDev: 'https://dev.test' })";
  const { manifest, needsPartnerLevel } = await widgetOf({
    'config.xml': undefined,
    'app.js': `${call}; ${servers}`,
  });
  expect(manifest.access.map(({ origin }) => origin)).toEqual([
    'https://shop.test',
    'https://dev.test',
    ...login,
  ]);
  expect(needsPartnerLevel).toBe(false);
});

test('what would break is a warning in package, and a failure in the doctor', async () => {
  const cwd = tempDir(inDist(appFiles({ 'index.html': '' })));
  const stdout = expect.stringContaining('<script src="$WEBAPIS/webapis/webapis.js"></script>');
  expect(await runCli(['package', '--app', 'dist'], cwd, withoutStudio())).toMatchObject({ code: 0, stdout });
  expect(await runCli(['doctor', '--app', 'dist'], cwd, withoutStudio())).toMatchObject({ code: 1, stdout });
});

test("deploy --app launches the app by its own ID, not the settings'", async () => {
  const cwd = sellerDir({ packageId: 'AbCdE12345' }, inDist(appFiles()));
  const studio = fakeStudio();
  expect(await runCli(['deploy', TV, '--app', 'dist', '--profile', 'p'], cwd, studio.env)).toMatchObject({
    code: 0,
  });
  expect(studio.calls().at(-1)).toContain('FlixApp123.Flix');
});

test('certificates and .env files are left out: in any case, in subfolders, through links and renamed', async () => {
  const secrets = {
    '.env': 'A=1',
    'a/.ENV.production': 'A=1',
    'a/Prod.Env': 'A=1',
    'a/b/Author.P12': 'x',
    'a/key.PEM': 'x',
    'author.pfx.bak': 'x',
    'author.pwd': 'x',
    'device-profile.xml': 'x',
    'copy.txt': Buffer.from('\uFEFFDPI_SECURITY_KEY=secret', 'utf16le'),
    'env.production': 'PORT=1\nADMIN_KEY=secret',
    'compose.yaml': 'environment:\n  JWT_SECRET: secret',
    'server.conf': 'DATABASE_URL="postgres://shop:secret@db/shop"',
    id_rsa: '-----BEGIN RSA PRIVATE KEY-----\nAAAA',
  };
  const outside = tempDir({ '.env': 'A=1', 'certs/my.p12': 'x', '.git/config': 'x', 'art/a.svg': '<svg/>' });
  const dir = tempDir(appFiles({ ...secrets, 'app.env.js': '' }));
  const links = {
    'notes.txt': '.env',
    'logo.png': 'certs/my.p12',
    more: 'certs',
    history: '.git',
    art: 'art',
  };
  for (const [link, target] of Object.entries(links)) symlinkSync(join(outside, target), join(dir, link));
  const { files, findings } = await widgetIn(dir);
  expect([...files.keys()].sort()).toEqual([...APP_FILES, 'app.env.js', 'art/a.svg'].sort());
  for (const path of [...Object.keys(secrets), 'notes.txt', 'logo.png', 'more/my.p12']) {
    expect(findings[0].text).toContain(path);
  }
});

test("an app in the project's own folder leaves out the tools, the settings and the server's ledger", async () => {
  const databases = {
    'data/checkout.db': '',
    'data/checkout.db.bak': '',
    ledger: 'SQLite format 3\0',
    'ledger-wal': '',
    'backup.sql': '',
    'monday.txt': '--\n-- PostgreSQL database dump\n',
  };
  const kept = { 'data/films.json': '', 'films.db.js': '' };
  const dir = sellerDir({}, appFiles({ 'node_modules/a/a.js': '', ...databases, ...kept }));
  expect([...(await widgetIn(dir)).files.keys()].sort()).toEqual([...APP_FILES, ...Object.keys(kept)].sort());
});

test("a secret of the server's in the app's code fails the doctor, and is never printed", async () => {
  const ADMIN_KEY = 'a-long-operator-key';
  const cwd = tempDir(inDist(appFiles({ 'app.js': `start('${ADMIN_KEY}')` })));
  const { code, stdout } = await runCli(['doctor', '--app', 'dist'], cwd, { ...withoutStudio(), ADMIN_KEY });
  expect([code, stdout.includes(ADMIN_KEY)]).toEqual([1, false]);
  expect(stdout).toMatch(/fail +Your server's ADMIN_KEY is in app.js/);
});

test.each([
  ['TIZEN_AUTHOR_PASSWORD', 'a-long-password', "sign('a-long-password')", true],
  ['TIZEN_DISTRIBUTOR_PASSWORD', 'Tizen123', 'env={TIZEN_DISTRIBUTOR_PASSWORD:"Tizen123"}', true],
  ['TIZEN_AUTHOR_PASSWORD', 'Tizen123', String.raw`eval("{\"TIZEN_AUTHOR_PASSWORD\":\"Tizen123\"}")`, true],
  ['JWT_SECRET', 'with "quotes" in it', String.raw`use("with \"quotes\" in it")`, true],
  ['TIZEN_AUTHOR_PASSWORD', 'password', 'input.type = "password"', false],
])('%s=%s is found in %s: %s', (name, secret, code, found) => {
  const findings = checkPackedSecrets(new Map([['app.js', Buffer.from(code)]]), { [name]: secret });
  expect(findings.map(({ text }) => text.includes(`${name} is in app.js`))).toEqual(found ? [true] : []);
});

test('the doctor warns that it has not checked an app that sells, whose settings are on the sandbox', async () => {
  const cwd = sellerDir({ sandbox: true }, inDist(appFiles()));
  const { stdout } = await runCli(['doctor', '--app', 'dist'], cwd, withoutStudio());
  expect(stdout).toMatch(/DPI\n +warn +Not checked.*sells for real/);
});

test.each([
  ['..', 'a folder that contains it'],
  ['gone', 'a link to nothing'],
])('a link to %s is refused', async (target, message) => {
  const dir = tempDir(appFiles());
  mkdirSync(join(dir, 'a'));
  symlinkSync(target, join(dir, 'a/link'));
  await expect(widgetIn(dir)).rejects.toThrow(message);
});

test.each([
  [{ 'index.html': undefined }, 'has no index.html to start from'],
  [{ 'config.xml': undefined, 'Config.XML': CONFIG }, 'to config.xml. Capitals count'],
  [{ 'config.xml': '' }, 'is empty'],
  [{ 'config.xml': `\n${CONFIG}` }, 'nothing may come before <?xml'],
  [{ 'config.xml': CONFIG.replace('Café', '& Co') }, 'written as &amp;'],
  [{ 'config.xml': CONFIG.replace('</name>', '') }, 'a tag is not closed, near line 4'],
  [{ 'config.xml': CONFIG.replace('</widget>', '') }, 'not well-formed'],
  [{ 'config.xml': Buffer.from(CONFIG, 'latin1') }, 'save it as UTF-8'],
  [{ 'config.xml': CONFIG.replace(/xmlns:tizen=\S+/, '') }, 'must hold <widget'],
  [{ 'config.xml': '<config/>' }, 'must hold <widget'],
  [{ 'config.xml': CONFIG.replace('.Flix', '.Flix; reboot') }, 'no valid application ID'],
  [{ 'config.xml': CONFIG.replace('package="Flix', 'package="Flux') }, 'no valid application ID'],
])('app %# is refused: %s', async (files, message) => {
  await expect(widgetOf(files)).rejects.toThrow(message);
});

test.each([
  Buffer.from(`\uFEFF${CONFIG.replaceAll('\n', '\r\n')}`),
  Buffer.from(`\uFEFF${CONFIG.replace('UTF-8', 'UTF-16')}`, 'utf16le'),
  Buffer.from(CONFIG.replace('UTF-8', 'ISO-8859-1'), 'latin1'),
  CONFIG.replaceAll('tizen:', 't:').replace('xmlns:tizen', 'xmlns:t').replaceAll('"', "'"),
])('config.xml is read however it is saved (%#)', async (config) => {
  expect(await widgetOf({ 'config.xml': config })).toMatchObject({ name: 'Flix Café', findings: [] });
});

test.each([
  [['--app', 'dits'], 1, 'dits, which is not a folder'],
  [['--app', ''], 2, '--app must name'],
  [['--app', 'dist'], 1, 'npx tizen-checkout init'],
])('package %j exits with %i', async (args, code, message) => {
  const result = await runCli(['package', ...args], tempDir({ 'dist/index.html': '' }), withoutStudio());
  expect(result).toMatchObject({ code, stderr: expect.stringContaining(message) });
});

test('without --app, beside another app, package says that it packed the store', async () => {
  const cwd = sellerDir({ sandbox: true }, inDist(appFiles()));
  const { stdout } = await runCli(['package'], cwd, withoutStudio());
  expect(stdout).toMatch(/ready-made store, not the app in this folder.*--app dist/);
  expect(checkOtherApp(tempDir({ 'vite.config.ts': '' }))).toHaveLength(1);
  expect(checkOtherApp(tempDir({ 'dist/index.html': '', 'dist/.store-files': '' }))).toEqual([]);
  expect(checkOtherApp(PACKAGE_ROOT)).toEqual([]);
});
