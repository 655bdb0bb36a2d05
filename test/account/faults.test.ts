import { IDBObjectStore } from 'fake-indexeddb';
import { expect, onTestFinished, test, vi } from 'vitest';
import { createAccount } from '../../src/create-account.js';
import { elapse, HOUR, settle } from '../support/rig.js';
import { newTv, startSignIn } from './tv.js';

const jwt = (claims) => `e30.${Buffer.from(JSON.stringify(claims)).toString('base64url')}.x`;
const refusal =
  (error, status = 400) =>
  () =>
    Response.json({ error, error_description: 'about secret-1' }, { status });
const offline = () => Promise.reject(new TypeError('Failed to fetch'));
const after = (ms, answer) => () => new Promise((resolve) => setTimeout(() => resolve(answer()), ms));

let logins = 0;

/** A login with no discovery, whose token endpoint gives the `answers` in turn, and then new tokens. */
function scriptedLogin() {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'Date'] });
  onTestFinished(() => void vi.useRealTimers());
  const base = `https://login-${++logins}.invalid`;
  let [codes, issued] = [0, 0];
  const login = {
    user: 'Zoë',
    answers: [],
    revocationAnswers: [],
    calls: [],
    sent: (path) => login.calls.filter((call) => call.path === path),
    tokens: () =>
      Response.json({
        access_token: jwt({ sub: login.user, n: ++issued }),
        refresh_token: `secret-${issued}`,
        expires_in: 3600,
      }),
    launch: newTv({
      endpoints: {
        deviceAuthorization: `${base}/code`,
        token: `${base}/token`,
        revocation: `${base}/revoke`,
      },
      audience: 'our api',
      async fetch(url, init) {
        const path = url.replace(base, '');
        login.calls.push({ path, at: Date.now(), ...Object.fromEntries(new URLSearchParams(init.body)) });
        if (path === '/revoke') return login.revocationAnswers.shift()?.() ?? new Response();
        if (path === '/token') return (login.answers.shift() ?? login.tokens)();
        const code = { device_code: `d${++codes}`, user_code: `CODE-${codes}`, expires_in: 120 };
        return Response.json({ ...code, verification_uri: `${base}/tv` });
      },
    }),
    async signedIn() {
      const account = login.launch();
      startSignIn(account);
      await elapse(5000, 5000);
      expect(account.userId()).toBe(login.user);
      return account;
    },
  };
  return login;
}

test('polls wait five seconds, five more after slow_down, and longer while the login is out of reach', async () => {
  const login = scriptedLogin();
  const pending = refusal('authorization_pending', 403);
  login.answers = [pending, refusal('slow_down', 429), pending, offline, pending];
  const { steps } = startSignIn(login.launch());
  await elapse(70_000, 5000);
  const times = login.calls.map(({ at }) => at);
  expect(times.slice(1).map((at, index) => (at - times[index]) / 1000)).toEqual([5, 5, 10, 10, 20, 10]);
  expect(steps.map(({ stage, error }) => error?.code ?? stage)).toEqual([
    'starting',
    'waiting',
    'network',
    'waiting',
    'signed-in',
  ]);
  expect(login.calls[0]).toMatchObject({
    client_id: 'tv',
    scope: 'openid offline_access',
    audience: 'our api',
  });
});

test.each([
  ['says so', [refusal('expired_token')], 5000],
  ['has forgotten it', [after(55_000, offline), after(55_000, refusal('invalid_grant'))], 125_000],
])('an expired code is renewed when the login %s', async (_, answers, ms) => {
  const login = scriptedLogin();
  login.answers = answers;
  const { last } = startSignIn(login.launch());
  await elapse(ms, 5000);
  expect(last()).toMatchObject({ stage: 'waiting', userCode: 'CODE-2', renewed: true });
});

test('stopping ends the polls, and so does a second sign-in', async () => {
  const login = scriptedLogin();
  const account = login.launch();
  startSignIn(account);
  await elapse(1000, 1000);
  const second = startSignIn(account);
  await elapse(1000, 1000);
  second.stop();
  await elapse(HOUR, HOUR);
  expect(login.sent('/token')).toEqual([]);
});

test('tokens that name no user fail the sign-in with the cure', async () => {
  const login = scriptedLogin();
  login.answers = [() => Response.json({ access_token: 'opaque' })];
  const { last } = startSignIn(login.launch());
  await elapse(5000, 5000);
  expect(last().error.message).toContain('openid');
});

test("the ID token's sub comes before the access token's, and holds through a refresh", async () => {
  const login = scriptedLogin();
  const tokens = { access_token: jwt({ sub: 'other' }), id_token: jwt({ sub: 'ada' }), refresh_token: 'r' };
  login.answers = [() => Response.json(tokens)];
  const account = login.launch();
  startSignIn(account);
  await elapse(5000, 5000);
  await settle(account.getToken({ refresh: true }));
  expect(account.userId()).toBe('ada');
});

test.each([
  ['no network', offline],
  ['an outage', refusal('invalid_grant', 503)],
  ['a mistake in its settings', refusal('invalid_client', 401)],
  ["a router's page", () => new Response('<h1>Welcome</h1>')],
  ['a bare 401', () => new Response('', { status: 401 })],
])('%s signs nobody out, and the check is made again', async (_, answer) => {
  const login = scriptedLogin();
  const token = await (await login.signedIn()).getToken();
  login.answers = [answer, refusal('invalid_grant', 403)];
  const account = login.launch();
  await elapse(1000, 1000);
  expect(account.getState()).toMatchObject({ status: 'signed-in', error: { name: 'CheckoutError' } });
  expect(account.getState().error.message).not.toContain('secret');
  expect(await account.getToken()).toBe(token);
  await elapse(30_000, 30_000);
  expect(account.getState()).toEqual({ status: 'signed-out' });
});

test('a token is renewed once for all who ask, shortly before it expires or when the clock goes back', async () => {
  const login = scriptedLogin();
  const account = await login.signedIn();
  const seen = new Set([await account.getToken()]);
  for (const jump of [HOUR - 30_000, -2 * HOUR]) {
    vi.setSystemTime(Date.now() + jump);
    for (const token of await settle(Promise.all([account.getToken(), account.getToken()]))) seen.add(token);
  }
  expect(seen.size).toBe(3);
  expect(login.sent('/token').map((call) => call.refresh_token)).toEqual([undefined, 'secret-1', 'secret-2']);
});

test('a rotated token that comes after its caller gave up is still saved', async () => {
  const login = scriptedLogin();
  const account = await login.signedIn();
  login.answers = [after(20_000, login.tokens)];
  await expect(settle(account.getToken({ refresh: true }))).rejects.toMatchObject({ code: 'timeout' });
  await elapse(15_000, 15_000);
  login.launch();
  await elapse(1000, 1000);
  expect(login.sent('/token').at(-1).refresh_token).toBe('secret-2');
});

test('a refresh that ends after a sign-out signs nobody back in, and its token is revoked', async () => {
  const login = scriptedLogin();
  const account = await login.signedIn();
  login.answers = [after(3000, login.tokens)];
  const asked = account.getToken({ refresh: true }).catch((error) => error.code);
  await elapse(1000, 1000);
  await settle(account.signOut());
  expect(await settle(asked)).toBe('signed-out');
  expect(account.userId()).toBeUndefined();
  expect(login.sent('/revoke').map(({ token }) => token)).toEqual(['secret-1', 'secret-2']);
});

test('a sign-out with no network holds, and its token is revoked at the next launch', async () => {
  const login = scriptedLogin();
  const account = await login.signedIn();
  login.revocationAnswers = [offline];
  await settle(account.signOut());
  account.dispose();
  const next = login.launch();
  await elapse(1000, 1000);
  expect(next.getState()).toEqual({ status: 'signed-out' });
  expect(login.sent('/revoke').map(({ token }) => token)).toEqual(['secret-1', 'secret-1']);
});

test.each([
  ['fails', offline],
  ['hangs', () => new Promise(() => {})],
])('a revocation that %s holds up no token of the next user, and renews none', async (_, answer) => {
  const login = scriptedLogin();
  const account = await login.signedIn();
  login.revocationAnswers = Array(200).fill(answer);
  await settle(account.signOut());
  login.user = 'Bob';
  startSignIn(account);
  await elapse(120_000, 5000);
  const renewals = login.sent('/token').length;
  await elapse(600_000, 30_000);
  expect([login.sent('/token').length, account.getState().error]).toEqual([renewals, undefined]);

  const [old, askedAt] = [await account.getToken(), Date.now()];
  expect(await settle(account.getToken({ refresh: true }))).not.toBe(old);
  expect(Date.now() - askedAt).toBeLessThan(1000);

  await elapse(10_000, 10_000);
  login.revocationAnswers = [];
  const tries = login.sent('/revoke').length;
  login.launch();
  await elapse(1000, 1000);
  expect(login.sent('/revoke').slice(tries)).toMatchObject([{ token: 'secret-1' }]);
});

test("a refresh that ends after the same user's new sign-in revokes nothing, as that may end both", async () => {
  const login = scriptedLogin();
  const account = await login.signedIn();
  login.answers = [after(8000, login.tokens)];
  const asked = account.getToken({ refresh: true });
  await elapse(1000, 1000);
  startSignIn(account);
  await settle(asked);
  await elapse(1000, 1000);
  expect([account.userId(), login.sent('/revoke')]).toEqual(['Zoë', []]);
});

test('a renewed token is given out although it could not be saved', async () => {
  const login = scriptedLogin();
  const account = await login.signedIn();
  const old = await account.getToken();
  const full = vi.spyOn(IDBObjectStore.prototype, 'put').mockImplementation(() => {
    throw new Error('full');
  });
  onTestFinished(() => full.mockRestore());
  expect(await settle(account.getToken({ refresh: true }))).not.toBe(old);
  expect(account.getState().error.code).toBe('storage-unavailable');
  const renewals = login.sent('/token').length;
  await elapse(120_000, 30_000);
  expect(account.getState().error.code).toBe('storage-unavailable');
  full.mockRestore();
  await elapse(30_000, 30_000);
  expect([login.sent('/token').length, account.getState().error]).toEqual([renewals, undefined]);
  login.launch();
  await elapse(1000, 1000);
  expect(login.sent('/token').at(-1).refresh_token).toBe('secret-2');
});

test('storage that fails for a while loses no sign-in', async () => {
  const login = scriptedLogin();
  const broken = vi.spyOn(indexedDB, 'open').mockImplementation(() => {
    throw new Error('busy');
  });
  const account = await login.signedIn();
  expect(account.getState().error.code).toBe('storage-unavailable');
  broken.mockRestore();
  await elapse(30_000, 30_000);
  expect(account.getState().error).toBeUndefined();
  const next = login.launch();
  await elapse(1000, 1000);
  expect(next.getState()).toMatchObject({ status: 'signed-in', userId: 'Zoë' });
});

test.each([
  [{ issuer: 'login.flix.invalid', clientId: 'tv' }, 'issuer'],
  [{ issuer: 'https://login.flix.invalid' }, 'clientId'],
  [{ clientId: 'tv', endpoints: { token: 'https://login.flix.invalid/t' } }, 'endpoints.deviceAuthorization'],
  [{ issuer: 'https://login.flix.invalid', clientId: 'tv', scope: ['openid'] }, 'scope'],
])('%j is refused, naming %s', (options, name) => {
  expect(() => createAccount(options)).toThrow(`createAccount: ${name} must be`);
});
