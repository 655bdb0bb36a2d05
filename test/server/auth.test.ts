import { randomBytes } from 'node:crypto';
import { exportJWK, exportSPKI, generateKeyPair, SignJWT, UnsecuredJWT } from 'jose';
import { describe, expect, test } from 'vitest';
import { HOUR } from '../support/rig.js';
import { openShop, unreachable, VIEWER } from './shop.js';

const secret = randomBytes(32).toString('hex');
const login = { mode: 'jwt', issuer: 'https://login.invalid', audience: 'store' };
const bytes = (text) => new TextEncoder().encode(text);
const bearer = (token) => ({ Authorization: `Bearer ${token}` });
const claimsWith = (changes?) => ({
  iss: login.issuer,
  aud: login.audience,
  sub: VIEWER,
  exp: Math.floor(Date.now() / 1000) + 1800,
  ...changes,
});
const sign = (changes?, key = bytes(secret), alg = 'HS256') =>
  new SignJWT(claimsWith(changes)).setProtectedHeader({ alg }).sign(key);

describe('with a secret', () => {
  const auth = { ...login, secret };

  test('a viewer buys with a token, and anyone may browse', async () => {
    const shop = await openShop({ auth });
    expect((await (await shop.launch({ getToken: sign })).buy('coins')).status).toBe('delivered');
    const reply = await shop.get('v1/entitlements', bearer(await sign()));
    expect((await reply.json()).balances).toEqual({ gold: 100 });
    expect((await shop.call('catalog')).status).toBe(200);
  });

  test.each([
    ['another issuer', () => sign({ iss: 'https://other.invalid' })],
    ['another audience', () => sign({ aud: 'other' })],
    ['no exp', () => sign({ exp: undefined })],
    ['a past exp', () => sign({ exp: 1000 })],
    ['a future nbf', () => sign({ nbf: 9e9 })],
    ['no sub', () => sign({ sub: undefined })],
    ['an empty sub', () => sign({ sub: '' })],
    ['another secret', () => sign({}, randomBytes(32))],
    ['no signature', () => new UnsecuredJWT(claimsWith()).encode()],
    ['only a UID', () => VIEWER],
    ['nothing in it', () => ''],
  ])('a token with %s gets 401', async (_, token) => {
    const shop = await openShop({ auth });
    const headers = bearer(await token());
    expect(await shop.call('sync', {}, headers)).toMatchObject({
      status: 401,
      error: { code: 'unauthorized' },
    });
    expect((await shop.get('v1/entitlements', headers)).status).toBe(401);
    expect(shop.calls('invoice/list')).toEqual([]);
  });

  test('settings that kept their quotes accept tokens made with or without them', async () => {
    const quoted = { secret: `"${secret}"`, issuer: `'${login.issuer}'`, audience: `"${login.audience}"` };
    const shop = await openShop({ auth: { ...auth, ...quoted } });
    const statusOf = async (token) => (await shop.get('v1/entitlements', bearer(await token))).status;
    expect(await statusOf(sign())).toBe(200);
    expect(await statusOf(sign({ iss: quoted.issuer, aud: quoted.audience }, bytes(quoted.secret)))).toBe(
      200,
    );
    expect(await statusOf(sign({}, randomBytes(32)))).toBe(401);
  });

  test('a token that was good stops at its exp', async () => {
    const shop = await openShop({ auth });
    const headers = bearer(await sign({ exp: Math.floor(Date.now() / 1000) + 40 }));
    expect((await shop.call('sync', {}, headers)).status).toBe(200);
    shop.sandbox.advanceClock(50_000);
    expect((await shop.call('sync', {}, headers)).status).toBe(401);
  });

  test("no route acts for anyone but the token's customer, and a TV hears so before it pays", async () => {
    const shop = await openShop({ auth });
    const getToken = () => sign({ sub: 'viewer-2' });
    for (const call of ['sync', 'order', 'payment', 'spend', 'cancel', 'carry-over']) {
      expect((await shop.call(call, {}, bearer(await getToken()))).status).toBe(401);
    }
    const { error } = await (await shop.launch({ getToken })).buy('coins');
    expect(error).toMatchObject({ code: 'unauthorized', message: expect.stringContaining('"sub"') });
    expect(shop.calls('buyItem')).toEqual([]);
  });
});

describe('with a JWKS', () => {
  const auth = { ...login, jwksUrl: 'https://login.invalid/jwks' };

  test.each(['RS256', 'ES256'])('%s passes, and its public key is no HMAC secret', async (alg) => {
    const { publicKey, privateKey } = await generateKeyPair(alg);
    const shop = await openShop({ auth });
    shop.dpi = async () => Response.json({ keys: [await exportJWK(publicKey)] });
    const statusOf = async (token) => (await shop.get('v1/entitlements', bearer(await token))).status;
    expect(await statusOf(sign({}, privateKey, alg))).toBe(200);
    expect(await statusOf(sign({}, bytes(await exportSPKI(publicKey))))).toBe(401);
    expect(await statusOf(sign({}, (await generateKeyPair(alg)).privateKey, alg))).toBe(401);
    shop.sandbox.advanceClock(HOUR);
    expect(await statusOf(sign({}, privateKey, alg))).toBe(401);
  });

  test('its outage is an error to retry, not a bad login', async () => {
    const shop = await openShop({ auth, fetch: unreachable });
    const token = await sign({}, (await generateKeyPair('ES256')).privateKey, 'ES256');
    expect(await shop.call('sync', {}, bearer(token))).toMatchObject({
      status: 502,
      error: { retryable: true },
    });
  });
});

test.each([
  [{ auth: undefined }, 'auth.mode must be chosen'],
  [{ auth: login }, 'either auth.jwksUrl or auth.secret'],
  [{ auth: { ...login, secret: 'short' } }, '32 characters'],
  [{ auth: { ...login, secret: `"${secret.slice(0, 31)}"` } }, 'not counting quotes'],
  [{ auth: { ...login, jwksUrl: 'http://login.invalid/jwks' } }, 'https://'],
  [{ auth: { mode: 'jwt', secret } }, 'auth.issuer'],
  [{ securityKey: '' }, 'securityKey'],
  [{ zone: 'prd' }, '"zone" must be'],
  [{ products: { coins: { amount: -1 } } }, 'products.coins.amount'],
  [{ databaseUrl: 'mysql://user:password@db.invalid' }, 'file:PATH or postgres'],
])('options that cannot work are refused: %#', async (options, words) => {
  await expect(openShop(options)).rejects.toMatchObject({
    code: 'invalid-settings',
    message: expect.stringContaining(words),
  });
});
