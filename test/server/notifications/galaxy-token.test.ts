import { createHmac } from 'node:crypto';
import { expect, test } from 'vitest';
import { createGalaxySandbox } from '../../../src/sandbox/node.js';
import { openShop } from '../shop.js';
import { BASE, clock, galaxy, openPhoneShop } from './phone-shop.js';

const encode = (part) => Buffer.from(JSON.stringify(part)).toString('base64url');
const send = async (shop, body, headers = {}) =>
  (await shop.reach(`${BASE}/iap/isn`, { method: 'POST', body, headers })).status;

test('both routes are 404 until they are configured', async () => {
  const shop = await openShop();
  expect(await send(shop, galaxy.event('TEST').token)).toBe(404);
  expect((await shop.reach(`${BASE}/cards/a/b?event=ADDED`, { method: 'POST' })).status).toBe(404);
});

test('a token is taken under any content type, quoted or with white space, and stored once', async () => {
  const shop = await openPhoneShop('sqlite', { addressRateLimit: 1 });
  const { token } = galaxy.event(
    'TEST',
    { sellerName: null, contentName: 'Lumen' },
    { aud: galaxy.options.packageName },
  );
  const bodies = [
    token,
    `"${token}"`,
    ` ${token}\r\n`,
    `\ufeff'${token}'\n`,
    token.replace(/.{76}/g, '$&\r\n'),
  ];
  for (const body of bodies) {
    for (const type of [
      'application/json',
      'text/plain',
      'application/jwt',
      'application/x-www-form-urlencoded',
    ]) {
      expect(await send(shop, body, { 'Content-Type': type, 'X-Forwarded-For': '192.0.2.1' })).toBe(200);
    }
  }
  const event = { name: 'TEST', signedAt: clock.now, data: { sellerName: null, contentName: 'Lumen' } };
  expect(await shop.events()).toMatchObject([{ ...event, outcome: 'recorded' }]);
  expect(shop.heard.events).toMatchObject([event]);
});

test('a bad token gets 401, is not stored, and stays out of the log', async () => {
  const shop = await openPhoneShop('sqlite');
  const [header, claims, signature] = galaxy.event('TEST').token.split('.');
  const hmac = `${encode({ alg: 'HS256' })}.${claims}`;
  const bad = {
    empty: '',
    words: 'not a token',
    huge: 'a'.repeat(100_000),
    unsigned: `${encode({ alg: 'none' })}.${claims}.`,
    hmac: `${hmac}.${createHmac('sha256', galaxy.options.publicKey).update(hmac).digest('base64url')}`,
    edited: `${header}.${galaxy.event('ITEM_PURCHASED').token.split('.')[1]}.${signature}`,
    otherKey: createGalaxySandbox({ now: () => clock.now }).event('TEST').token,
    issuer: galaxy.event('TEST', {}, { iss: 'someone.example' }).token,
    audience: galaxy.event('TEST', {}, { aud: ['com.example.other'] }).token,
    noAudience: galaxy.event('TEST', {}, { aud: undefined }).token,
    early: galaxy.event('TEST', {}, { nbf: clock.now / 1000 + 120 }).token,
  };
  for (const [name, body] of Object.entries(bad)) expect(await send(shop, body), name).toBe(401);
  expect(await shop.events()).toEqual([]);
  expect(JSON.stringify(shop.log)).not.toContain(claims);
  expect(await shop.post(galaxy.event('TEST', {}, { nbf: clock.now / 1000 + 30 }))).toBe(200);
});
