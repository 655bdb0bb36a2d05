import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { loadProject } from '../../src/settings/project.js';
import { requireSecurityKeys } from '../../src/settings/security-keys.js';
import { tempDir } from '../support/temp-dir.js';

const CONFIG = 'checkout.config.json';
const load = (files, env = {}) => loadProject({ cwd: tempDir(files), env });

const SAVED_AS = {
  'UTF-8': (text) => text,
  'UTF-8 with a mark': (text) => `\uFEFF${text}`,
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  CR: (text) => text.replaceAll('\n', '\r'),
  'UTF-16LE': (text) => Buffer.from(`\uFEFF${text}`, 'utf16le'),
  'UTF-16BE': (text) => Buffer.from(`\uFEFF${text}`, 'utf16le').swap16(),
  'UTF-16LE without a mark': (text) => Buffer.from(text, 'utf16le'),
  'UTF-16BE without a mark': (text) => Buffer.from(text, 'utf16le').swap16(),
};

test.each(Object.entries(SAVED_AS))('settings and .env read the same as %s', (_name, save) => {
  const project = load({
    [CONFIG]: save('{\n  "appId": 3201901000000,\n  "name": "Café 가게"\n}\n'),
    '.env': save('DPI_SECURITY_KEY=a+b/c==\nexport DPI_SECURITY_KEY_DEV="dev key"\n'),
  });
  expect(project.settings).toMatchObject({ appId: '3201901000000', name: 'Café 가게', sandbox: false });
  expect(requireSecurityKeys(project)).toEqual({ securityKey: 'a+b/c==', securityKeyDev: 'dev key' });
});

test('comments and trailing commas are read past, but not inside text', () => {
  const { settings } = load({
    [CONFIG]: `// Ours
{
  "$schema": "./checkout.schema.json",
  "appId": "7", /* from Seller Office */
  "name": "A // B, /* C */",
  "accessOrigins": ["https://example.com",], // the login
}`,
  });
  expect(settings).toMatchObject({
    appId: '7',
    name: 'A // B, /* C */',
    accessOrigins: ['https://example.com'],
  });
});

describe('a file that cannot be read', () => {
  test.each([
    ['{\n  "appId": "1"\n  "name": "A"\n}', 'line 3, column 3: not valid JSON (a comma is expected)'],
    ['{\r\n  "appId": "1",\r\n,}', 'line 3, column 1: not valid JSON'],
    ['{\n  /* note\n  "appId": "1" }', 'not valid JSON (a comment needs its closing */)'],
    ['{ "appId": “1” }', 'line 1, column 12: not valid JSON (unexpected word or symbol'],
    ['', 'line 1, column 1: not valid JSON'],
    ['{ "appId": "1",\n"appId": "2" }', 'line 2, column 1: "appId" is given twice'],
    [Buffer.from('{ "appId": "1",\n"name": "Café" }', 'latin1'), 'line 2 is not UTF-8'],
  ])('%j', (text, message) => {
    expect(() => load({ [CONFIG]: text })).toThrow(message);
  });

  test('is named when it is missing', () => {
    expect(() => load({})).toThrow(/checkout\.config\.json: there is no such file/);
    expect(() => load({}, { CHECKOUT_CONFIG: 'a.json' })).toThrow(/a\.json: .*CHECKOUT_CONFIG names it/);
  });
});

test('the environment wins over the .env beside the settings, and that over the working folder', () => {
  const cwd = tempDir({
    '.env': 'CHECKOUT_CONFIG=shop/a.json\nA=cwd\nB=cwd\nC=cwd',
    'shop/a.json': '{ "appId": "1" }',
    'shop/.env': 'A=\nB=beside\nC=beside',
  });
  expect(loadProject({ cwd, env: { B: ' ', C: 'env' } })).toMatchObject({
    file: join(cwd, 'shop/a.json'),
    env: { A: 'cwd', B: 'beside', C: 'env' },
  });
});

test('a blank key is a missing key', () => {
  const project = load({ [CONFIG]: '{ "appId": "1" }', '.env': 'DPI_SECURITY_KEY=\n' });
  expect(() => requireSecurityKeys(project)).toThrow('DPI_SECURITY_KEY is not set');
});

test.each(['“abc=”', '"abc=', 'abc=\u200b'])('the key %j was damaged in copying', (key) => {
  const project = load({ [CONFIG]: '{ "appId": "1" }', '.env': `DPI_SECURITY_KEY=${key}\n` });
  expect(() => requireSecurityKeys(project)).toThrow('Copy the key again');
});
