import { generateKeyPairSync, X509Certificate } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { createWalletSandbox } from '../../../src/sandbox/node.js';
import { someOptionsOf } from '../../../src/server/from-project.js';
import { tempDir } from '../../support/temp-dir.js';
import { openShop } from '../shop.js';

const { certificate } = createWalletSandbox().options;
const { publicKey, raw } = new X509Certificate(certificate);
const pem = publicKey.export({ type: 'spki', format: 'pem' });
const bare = pem.replace(/-.*-|\n/g, '');

function read(env, content = pem) {
  const dir = tempDir();
  writeFileSync(join(dir, 'samsung.key'), content);
  return someOptionsOf({ file: join(dir, 'checkout.config.json'), env }, 'Start', 'galaxyStore', 'wallet');
}
const IAP = { IAP_PUBLIC_KEY: 'samsung.key', IAP_PACKAGE_NAME: 'com.example.phone' };

test.each(
  Object.entries({
    PEM: pem,
    'bare Base64': bare,
    'CRLF and a byte-order mark': `\ufeff${pem.replaceAll('\n', '\r\n')}`,
    'bare with a byte-order mark': `\ufeff${bare}\r\n`,
    'UTF-16': Buffer.from(`\ufeff${pem}`, 'utf16le'),
    'one line': pem.replaceAll('\n', ' '),
    'a JSON string': JSON.stringify(pem),
    'PKCS#1': publicKey.export({ type: 'pkcs1', format: 'pem' }),
    'a certificate under a title': `Bag Attributes\n${certificate}`,
    'a binary certificate': raw,
  }),
)('a key file is read as %s', (_form, content) => {
  expect(read(IAP, content).galaxyStore.publicKey).toBe(pem);
});

test('a file that holds no usable key is refused with the reason', () => {
  const short = generateKeyPairSync('rsa', { modulusLength: 1024 });
  for (const type of ['pkcs1', 'pkcs8']) {
    expect(() => read(IAP, short.privateKey.export({ type, format: 'pem' }))).toThrow(
      /samsung.key.*private key/,
    );
  }
  expect(() => read(IAP, short.publicKey.export({ type: 'spki', format: 'pem' }))).toThrow('2048 bits');
  for (const content of ['', pem.slice(0, 200)])
    expect(() => read(IAP, content)).toThrow('no whole public key');
});

test.each([
  [{ IAP_PUBLIC_KEY: 'samsung.key' }, '"IAP_PACKAGE_NAME" is missing'],
  [{ ...IAP, IAP_PUBLIC_KEY: 'absent.pem' }, 'absent.pem'],
  [{ IAP_URL: 'http://127.0.0.1' }, '"IAP_PUBLIC_KEY" is missing'],
  [{ ...IAP, IAP_URL: 'samsung' }, '"IAP_URL" must be'],
  [{ ...IAP, IAP_PASS_THROUGH_IS_CUSTOMER: 'no' }, '"IAP_PASS_THROUGH_IS_CUSTOMER" must be true or false'],
  [{ ...IAP, IAP_ACCESS_TOKEN: 'token' }, '"IAP_SERVICE_ACCOUNT_ID" is missing'],
  [{ ...IAP, IAP_SERVICE_ACCOUNT_ID: 'account' }, 'IAP_ACCESS_TOKEN must be'],
  [
    { ...IAP, IAP_PUBLIC_KEY: bare },
    /^Start: IAP_PUBLIC_KEY must be a file's path, and there is no file at that path.$/,
  ],
  [{ WALLET_PARTNER_ID: '1' }, /"WALLET_CERTIFICATE" is missing[\s\S]*"WALLET_CERTIFICATE_ID" is missing/],
])('a partly configured receiver %# does not start', (env, message) => {
  expect(() => read(env)).toThrow(message);
});

test('variables that kept their quotes are read without them', () => {
  const quoted = {
    IAP_ACCESS_TOKEN: '"token"',
    IAP_SERVICE_ACCOUNT_ID: "'account'",
    IAP_PASS_THROUGH_IS_CUSTOMER: '"false"',
  };
  expect(read({ ...IAP, ...quoted }).galaxyStore).toMatchObject({
    accessToken: 'token',
    serviceAccountId: 'account',
    passThroughIsCustomer: false,
  });
});

test('no variables mean no receivers, and options are checked as variables are', async () => {
  expect(read({})).toEqual({});
  const wallet = { certificate, partnerId: 4e18, certificateId: 'A1' };
  await expect(openShop({ wallet })).rejects.toThrow('"wallet.partnerId" must be');
  await expect(openShop({ galaxyStore: { publicKey: pem } })).rejects.toThrow(
    '"galaxyStore.packageName" is missing',
  );
});
