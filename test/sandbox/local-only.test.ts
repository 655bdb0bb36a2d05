import { Hono } from 'hono';
import { expect, test } from 'vitest';
import { onlyFromThisComputer } from '../../src/tooling/preview/local-only.js';

const app = new Hono().get('/', onlyFromThisComputer, (c) => c.text('in'));

test.each([
  ['the panel’s link', 200, {}],
  ['an address typed at localhost', 200, { host: 'localhost:5173', from: '::1', site: 'none' }],
  ['another machine', 403, { from: '192.0.2.7' }],
  ['a tunnel', 403, { headers: { 'X-Forwarded-For': '192.0.2.7' } }],
  ['a name that points at this computer', 403, { host: 'site.example:5173' }],
  ['another site', 403, { site: 'cross-site' }],
  ['another port of this computer', 403, { site: 'same-site' }],
])('the way into the console answers %s with %i', async (_, status, visit) => {
  const { host = '127.0.0.1:5173', from = '::ffff:127.0.0.1', site = 'same-origin', headers } = visit;
  const connection = { incoming: { socket: { remoteAddress: from } } };
  const reply = await app.request(
    `http://${host}/`,
    { headers: { 'Sec-Fetch-Site': site, ...headers } },
    connection,
  );
  expect(reply.status).toBe(status);
});
