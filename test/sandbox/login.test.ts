import { createLocalJWKSet, createRemoteJWKSet, decodeJwt, jwtVerify } from 'jose';
import { expect, test } from 'vitest';
import { serveSandbox } from '../../src/sandbox/node.js';
import { setup } from './setup.js';

const grant_type = 'urn:ietf:params:oauth:grant-type:device_code';

/** A bare client, which knows the login only from its discovery. */
async function connect(sandbox, issuer = sandbox.login.issuer, send = sandbox.fetch) {
  const found = await (await send(`${issuer}/.well-known/openid-configuration`)).json();
  const post = async (url, fields) =>
    (await send(url, { method: 'POST', body: new URLSearchParams({ client_id: 'tv', ...fields }) })).json();
  const start = (fields = {}) => post(found.device_authorization_endpoint, { scope: 'openid', ...fields });
  const poll = ({ device_code }) => post(found.token_endpoint, { grant_type, device_code });
  return {
    found,
    start,
    poll,
    refresh: ({ refresh_token }) =>
      post(found.token_endpoint, { grant_type: 'refresh_token', refresh_token }),
    revoke: ({ refresh_token }) => post(found.revocation_endpoint, { token: refresh_token }),
    async signIn(userId?: string, fields?: object) {
      const code = await start(fields);
      sandbox.login.approve({ userId });
      return poll(code);
    },
  };
}

test('a code waits for the phone, outlasts a wrong code, and is used once', async () => {
  const { sandbox } = setup();
  const { start, poll } = await connect(sandbox);
  const code = await start();
  expect(sandbox.login.codes()).toEqual([{ userCode: code.user_code, expiresAt: sandbox.now() + 600_000 }]);
  expect(() => sandbox.login.approve({ userCode: 'AAAA-AAAA' })).toThrow(/No TV is waiting with the code/);
  expect((await poll(code)).error).toBe('authorization_pending');

  sandbox.login.approve({ userCode: code.user_code.toLowerCase().replace('-', ' '), userId: 'zoë' });
  const tokens = await poll(code);
  expect(decodeJwt(tokens.id_token)).toMatchObject({ sub: 'zoë', aud: 'tv', iss: sandbox.login.issuer });
  expect(sandbox.login.devices()).toEqual([{ userId: 'zoë', activatedAt: sandbox.now() }]);
  expect((await poll(code)).error).toBe('invalid_grant');
  for (const secret of [code.device_code, tokens.access_token, tokens.refresh_token]) {
    expect(JSON.stringify(sandbox.log)).not.toContain(secret);
  }
});

test.each([
  ['access_denied', (sandbox) => sandbox.login.refuse()],
  ['expired_token', (sandbox) => sandbox.login.expire()],
  ['expired_token', (sandbox) => sandbox.advanceClock(600_000)],
])('a code ends in %s', async (error, act) => {
  const { sandbox } = setup();
  const { start, poll } = await connect(sandbox);
  const code = await start();
  act(sandbox);
  expect((await poll(code)).error).toBe(error);
  expect(sandbox.login.codes()).toEqual([]);
});

test('refresh tokens rotate, and an old one ends the login', async () => {
  const { sandbox } = setup();
  const { signIn, refresh } = await connect(sandbox);
  const first = await signIn();
  const second = await refresh(first);
  expect(decodeJwt(second.access_token).sub).toBe('member-1');
  expect((await refresh(first)).error).toBe('invalid_grant');
  expect((await refresh(second)).error).toBe('invalid_grant');
});

test('revoking ends one TV’s login, and deactivating one user’s', async () => {
  const { sandbox } = setup();
  const { signIn, refresh, revoke } = await connect(sandbox);
  const logins = [await signIn('a'), await signIn('a'), await signIn('b')];
  await revoke(logins[0]);
  sandbox.login.deactivate('b');
  const errors = (await Promise.all(logins.map(refresh))).map(({ error }) => error);
  expect(errors).toEqual(['invalid_grant', undefined, 'invalid_grant']);
});

test('the login can be down, ask for slower polls, lose a reply, and be offline', async () => {
  const { sandbox } = setup();
  const { start, poll, refresh } = await connect(sandbox);
  const code = await start();
  sandbox.login.approve();
  sandbox.login.setFault('down');
  expect((await poll(code)).error).toBe('temporarily_unavailable');
  sandbox.login.setFault('slow-down');
  expect((await poll(code)).error).toBe('slow_down');
  const tokens = await poll(code);
  sandbox.setOnline(false);
  await expect(refresh(tokens)).rejects.toThrow(/offline/);
  sandbox.setOnline(true);
  sandbox.login.setFault('lost-reply');
  await expect(refresh(tokens)).rejects.toThrow(/dropped/);
  expect((await refresh(tokens)).error).toBe('invalid_grant');
});

test('a login and its signing key outlast a relaunch', async () => {
  const items = new Map();
  const storage = { getItem: (key) => items.get(key), setItem: (key, value) => items.set(key, value) };
  const tokens = await (await connect(setup({ storage }).sandbox)).signIn('a', { audience: 'my-api' });
  const { sandbox } = setup({ storage });
  const { issuer, audience, jwksUrl } = sandbox.login.serverAuth();
  const keys = createLocalJWKSet(await (await sandbox.fetch(jwksUrl)).json());
  const check = (token) => jwtVerify(token, keys, { issuer, audience, currentDate: new Date(sandbox.now()) });
  expect((await check(tokens.access_token)).payload.aud).toContain('my-api');
  await expect(check(await setup().sandbox.login.tokenFor('a'))).rejects.toThrow(/no applicable key/);

  sandbox.advanceClock(3_600_000);
  await expect(check(tokens.access_token)).rejects.toThrow(/"exp"/);
  const renewed = await (await connect(sandbox)).refresh(tokens);
  expect((await check(renewed.access_token)).payload.sub).toBe('a');
});

test('with HS256, a server checks tokens with a secret', async () => {
  const { sandbox } = setup({ now: Date.now, login: { algorithm: 'HS256' } });
  const { secret, ...names } = sandbox.login.serverAuth();
  const { payload } = await jwtVerify(await sandbox.login.tokenFor('a'), Buffer.from(secret), names);
  expect(payload.sub).toBe('a');
});

test('over HTTP, the issuer is the served address', async ({ onTestFinished }) => {
  const { sandbox } = setup({ now: Date.now });
  const { loginUrl, close } = await serveSandbox(sandbox);
  onTestFinished(close);
  const { found, signIn } = await connect(sandbox, loginUrl, fetch);
  const { jwksUrl, ...names } = sandbox.login.serverAuth(loginUrl);
  expect(found).toMatchObject({ issuer: loginUrl, jwks_uri: jwksUrl });
  const { access_token } = await signIn();
  expect((await jwtVerify(access_token, createRemoteJWKSet(new URL(jwksUrl)), names)).payload.sub).toBe(
    'member-1',
  );
});
