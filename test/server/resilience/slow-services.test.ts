import { exportJWK, generateKeyPair, SignJWT } from 'jose';
import { describe, expect, test } from 'vitest';
import { CATALOG, DAY, HOUR, MINUTE } from '../../support/rig.js';
import { openShop, unreachable, VIEWER } from '../shop.js';

/** Holds every call until `release` is called. */
function holding(send) {
  let release: () => void;
  const released = new Promise<void>((resolve) => {
    release = resolve;
  });
  return { release, fetch: (url, init) => released.then(() => send(url, init)) };
}

test('with DPI slow, an expired catalog is served and ordered from, and one refresh replaces it', async () => {
  const shop = await openShop();
  await shop.call('catalog');
  shop.sandbox.setCatalog(CATALOG.filter(({ id }) => id === 'coins'));
  shop.sandbox.advanceClock(HOUR);
  const slow = holding(shop.sandbox.fetch);
  shop.dpi = (url, init) => (url.endsWith('cont/list') ? slow : shop.sandbox).fetch(url, init);

  const old = await shop.call('catalog');
  expect([old.products.length, old.error]).toEqual([CATALOG.length, undefined]);
  expect((await shop.call('order', { orderId: 'a', productId: 'coins' })).status).toBe(200);
  slow.release();
  await expect.poll(async () => (await shop.call('catalog')).products, { timeout: 10_000 }).toHaveLength(1);
  expect(shop.calls('cont/list')).toHaveLength(2);
});

describe("the login's keys", () => {
  const auth = { mode: 'jwt', issuer: 'login', audience: 'store', jwksUrl: 'https://login.invalid/jwks' };

  async function newKey(kid) {
    const { publicKey, privateKey } = await generateKeyPair('ES256');
    const sign = () =>
      new SignJWT({ iss: 'login', aud: 'store', sub: VIEWER, exp: 9e9 })
        .setProtectedHeader({ alg: 'ES256', kid })
        .sign(privateKey);
    const jwk = { ...(await exportJWK(publicKey)), kid };
    return { sign, publish: async () => Response.json({ keys: [jwk] }) };
  }

  async function signedIn() {
    const key = await newKey('first');
    const login = { calls: 0, answer: key.publish };
    function fetch() {
      login.calls++;
      return login.answer();
    }
    const shop = await openShop({ auth, fetch });
    const statusWith = async ({ sign }) =>
      (await shop.get('v1/entitlements', { Authorization: `Bearer ${await sign()}` })).status;
    expect(await statusWith(key)).toBe(200);
    return { key, login, statusWith, wait: shop.sandbox.advanceClock };
  }

  test.each([
    ['unreachable', unreachable],
    ['failing', async () => new Response('', { status: 503 })],
    ['sending a web page', async () => new Response('<html>')],
  ])('are kept for a day while the JWKS is %s, which is asked ever less often', async (_, answer) => {
    const { key, login, statusWith, wait } = await signedIn();
    login.answer = answer;
    wait(11 * MINUTE);
    for (let second = 0; second < 40; second++, wait(1000)) expect(await statusWith(key)).toBe(200);
    expect(login.calls).toBeLessThan(10);
    // It may be a new key, so its viewer is not told to sign in again.
    expect(await statusWith(await newKey('second'))).toBe(502);

    wait(23 * HOUR);
    expect(await statusWith(key)).toBe(200);
    wait(HOUR);
    expect(await statusWith(key)).toBe(502);
    login.answer = key.publish;
    wait(MINUTE);
    expect(await statusWith(key)).toBe(200);
  });

  test('are used while the JWKS hangs', async () => {
    const { key, login, statusWith, wait } = await signedIn();
    login.answer = holding(key.publish).fetch;
    wait(11 * MINUTE);
    expect([await statusWith(key), await statusWith(key), login.calls]).toEqual([200, 200, 2]);
  });

  test('follow a change of key, and unknown keys cause few calls', async () => {
    const { key, login, statusWith, wait } = await signedIn();
    const next = await newKey('second');
    login.answer = next.publish;
    wait(MINUTE);
    expect([await statusWith(next), await statusWith(key), await statusWith(key)]).toEqual([200, 401, 401]);
    expect(login.calls).toBe(2);
    login.answer = key.publish;
    wait(DAY);
    expect(await statusWith(next)).toBe(401);
  });
});
