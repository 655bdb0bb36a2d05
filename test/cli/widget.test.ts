import { readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { DOMParser } from '@xmldom/xmldom';
import { beforeAll, expect, test } from 'vitest';
import { PACKAGE_ROOT } from '../../src/tooling/package-root.js';
import { identityOf } from '../../src/tooling/wgt/config-xml.js';
import { storeWidget } from '../../src/tooling/wgt/widget.js';
import { buildBundles, demoSettings } from '../support/build-store.js';
import { sellerProject } from './support/seller.js';

const template = readFileSync(join(PACKAGE_ROOT, 'config.xml'), 'utf8');
/** Leaves out what a seller has written into the template itself. */
const generated = (values) => values.filter((value) => !template.includes(`"${value}"`));

async function configOf(settings, files = {}) {
  const { files: widget } = await storeWidget(sellerProject(settings, { DPI_SECURITY_KEY: 'key' }, files));
  const errorHandler = (_level, message) => expect.fail(message);
  const xml = new DOMParser({ errorHandler }).parseFromString(String(widget.get('config.xml')), 'text/xml');
  const all = (tag, attribute) =>
    Array.from(xml.getElementsByTagName(tag), (node) => node.getAttribute(attribute));
  return {
    name: xml.getElementsByTagName('name')[0].textContent,
    version: all('widget', 'version')[0],
    ids: [...all('tizen:application', 'package'), ...all('tizen:application', 'id')],
    deepLink: [...all('tizen:operation', 'name'), ...all('tizen:src', 'reload')],
    metadata: [...all('tizen:metadata', 'key'), ...all('tizen:metadata', 'value')],
    origins: generated(all('access', 'origin')),
    privileges: generated(all('tizen:privilege', 'name')).map((name) => name.split('/').pop()),
  };
}
const identity = (settings) => identityOf(sellerProject(settings).settings);

beforeAll(() => buildBundles('app', 'sandbox'));

test('an app ID alone makes a whole config.xml, whose package ID never changes', async () => {
  expect(await configOf({})).toEqual({
    name: 'Store',
    version: '1.0.0',
    ids: ['igkjzzqpiz', 'igkjzzqpiz.Store'],
    deepLink: ['http://samsung.com/appcontrol/operation/eden_resume', 'disable'],
    metadata: ['http://samsung.com/tv/metadata/use.voiceguide', 'true'],
    origins: ['https://sbox-checkoutapi.samsungcheckout.com', 'https://checkoutapi.samsungcheckout.com'],
    privileges: ['internet', 'billing', 'productinfo', 'network.public', 'sso.partner'],
  });
  expect(identity({ name: 'Renamed', version: '2.0.0' }).applicationId).toBe('igkjzzqpiz.Store');
  expect(identity({ appId: '2' }).packageId).not.toBe('igkjzzqpiz');
  expect(identity({ sandbox: true }).packageId).not.toBe('igkjzzqpiz');
});

test('IDs, version and name come from the settings, and the name stays text', async () => {
  const name = `</name> $& {{version}} <!-- "Café" & '상점' --> 🎬`;
  const settings = { name, version: '255.255.65535', packageId: 'AbCdE12345', applicationName: 'Shop2' };
  expect(await configOf(settings)).toMatchObject({
    name,
    version: '255.255.65535',
    ids: ['AbCdE12345', 'AbCdE12345.Shop2'],
  });
});

test.each([
  ['My Café & Co', 'My-Cafe-Co.wgt'],
  ['상점', 'Store.wgt'],
  ['../$(x); `y`', 'x-y.wgt'],
  ['Con', 'Con-app.wgt'],
])('%s is packaged as %s', (name, fileName) => {
  expect(identity({ name }).fileName).toBe(fileName);
});

test('the store reaches both servers and the login, which needs no partner privilege', async () => {
  const signIn = { issuer: 'https://login.test/realm', clientId: 'tv' };
  expect(
    await configOf({ serverUrl: 'https://shop.test', serverUrlDev: 'https://dev.test', signIn }),
  ).toMatchObject({
    origins: ['https://shop.test', 'https://dev.test', 'https://login.test'],
    privileges: ['internet', 'billing', 'productinfo', 'network.public'],
  });
});

test("a host that only the seller's own player names is reported", async () => {
  const files = { 'public/player.js': "video.src = 'https://video.test/a.mp4'" };
  const { findings } = await storeWidget(sellerProject({ serverUrl: 'https://shop.test' }, {}, files));
  expect(findings.at(-1).text).toMatch(/\n"accessOrigins": \["https:..video.test"\]$/);
});

test.each([
  [{ sandbox: true, packageId: 'FlixApp123' }, true],
  [{ sandbox: true }, false],
  [{ sandbox: false, packageId: 'FlixApp123' }, false],
])("%j is a demo that shares the real store's storage: %s", async (settings, shares) => {
  const { findings } = await storeWidget(sellerProject(settings, { DPI_SECURITY_KEY: 'key' }));
  expect(findings.some(({ text }) => text.includes('Reset deletes the real'))).toBe(shares);
});

test('the demo asks for no privilege and no origin', async () => {
  const settings = { ...demoSettings, dpiUrl: 'https://dpi.test', serverUrl: 'https://shop.test' };
  expect(await configOf(settings)).toMatchObject({ origins: [], privileges: [] });
});

test("the seller's own customer ID needs no partner privilege, and registering keys asks for its own", async () => {
  const privileges = async (script) =>
    (await configOf({ accountScript: 'a.js' }, { 'public/a.js': script })).privileges;
  expect(await privileges('')).toEqual(['internet', 'billing', 'productinfo', 'network.public']);
  expect(await privileges("tizen.tvinputdevice.registerKey('1')")).toContain('tv.inputdevice');
});

test('the privileges setting adds to what is needed, and repeats nothing', async () => {
  const settings = { accountScript: 'a.js', privileges: ['sso.partner', 'billing'] };
  const { privileges } = await configOf(settings, { 'public/a.js': '' });
  expect(privileges).toEqual(['internet', 'billing', 'productinfo', 'network.public', 'sso.partner']);
});

test.each([
  [{ dpiUrl: 'http://dpi.test:4000/openapi' }, ['http://dpi.test:4000']],
  [{ dpiUrl: 'https://dpi.test', serverUrl: 'https://shop.test/api' }, ['https://shop.test']],
  [{ transport: 'webapis' }, []],
  [{ sandbox: true, products: { a: { open: 'https://watch.test/film?id=1' } } }, ['https://watch.test']],
  [
    {
      sandbox: true,
      products: { a: { image: 'https://cdn.test/a.png?x=1&y=2' }, b: { image: 'https://CDN.test/b.png' } },
      accessOrigins: ['https://bücher.test/login'],
    },
    ['https://cdn.test', 'https://xn--bcher-kva.test'],
  ],
])('%j opens %j', async (settings, origins) => {
  expect(await configOf(settings)).toMatchObject({
    origins,
    privileges: expect.arrayContaining(['internet']),
  });
});

test.each([
  [{ version: '256.0.0' }, '"version" must be three numbers'],
  [{ version: '1.0' }, '"version" must be three numbers'],
  [{ packageId: 'short' }, '"packageId" must be exactly 10'],
  [{ applicationName: 'My Store' }, '"applicationName" must be 1 to 52'],
  [{ accessOrigins: ['*'] }, '"accessOrigins[0]" must be an http'],
  [{ accessOrigins: ['https://*.test'] }, 'with no *'],
  [{ name: 'a\ud800' }, '"name" holds a broken character'],
])('%j is refused', async (settings, message) => {
  await expect(configOf(settings)).rejects.toThrow(message);
});

test("public/ cannot replace the package's own files, and its icon must suit a TV", async () => {
  await expect(configOf({}, { 'public/Config.xml': '' })).rejects.toThrow('public/Config.xml has the name');
  await expect(configOf({}, { 'public/signature1.xml': '' })).rejects.toThrow(
    'public/signature1.xml has the name',
  );
  const narrow = readFileSync(join(PACKAGE_ROOT, 'public/icon.png'));
  narrow.writeUInt32BE(116, 16);
  for (const icon of ['GIF89a', narrow]) {
    await expect(configOf({}, { 'public/icon.png': icon })).rejects.toThrow('must be a PNG of 117×117');
  }
});

test("certificates and .env files in public/ stay out of the store's package, even behind a link", async () => {
  const files = {
    '.env': 'A=1',
    'public/a/Prod.ENV': 'A=1',
    'public/a/key.pem': '',
    'public/a/kept.txt': '',
  };
  const project = sellerProject({ sandbox: true }, {}, files);
  symlinkSync('../../.env', join(project.file, '../public/a/notes.txt'));
  const packed = [...(await storeWidget(project)).files.keys()];
  expect(packed.filter((path) => path.startsWith('a/'))).toEqual(['a/kept.txt']);
});
