import { createLocalJWKSet, jwtVerify } from 'jose';
import { expect, test } from './fixtures.js';

const SIGN_IN = `(async () => {
  const { issuer } = sandbox.login;
  const headers = { 'Content-Type': 'application/x-www-form-urlencoded' };
  const post = async (path, body) => (await sandbox.fetch(issuer + path, { method: 'POST', headers, body })).json();
  const code = await post('/device', 'client_id=tv');
  sandbox.login.approve();
  const grant = 'grant_type=urn:ietf:params:oauth:grant-type:device_code';
  const tokens = await post('/token', grant + '&client_id=tv&device_code=' + code.device_code);
  return [tokens.access_token, sandbox.login.serverAuth(), await (await sandbox.fetch(issuer + '/jwks')).json()];
})()`;

test("the sandbox's login gives a token that a server accepts", async ({ start, demoUrl }) => {
  const tv = await start();
  await tv.open(demoUrl);
  const [token, { issuer, audience, secret }, jwks] = await tv.run(SIGN_IN);
  const key = secret ? Buffer.from(secret) : createLocalJWKSet(jwks);
  expect((await jwtVerify(token, key, { issuer, audience })).payload.sub).toBe('member-1');
});
