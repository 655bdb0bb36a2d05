import { describe, expect, onTestFinished, test } from 'vitest';
import { startListening } from '../../src/cli/listen.js';
import { MINUTE } from '../support/rig.js';
import { openShop, VIEWER } from './shop.js';

test.each([
  ['sync', '{'],
  ['sync', '[]'],
  ['catalog', { country: 'usa' }],
  ['catalog', { country: '1U' }],
  ['sync', { zone: 'DUMMY' }],
  ['sync', { customerId: { id: 1 } }],
  ['sync', { resting: 'all' }],
  ['order', { orderId: 'a b', productId: 'coins' }],
  ['payment', { orderId: 'a', outcome: 'delivered' }],
  ['spend', { balance: 'gold', amount: -5, requestId: 'a' }],
  ['spend', { balance: 'gold', amount: 1, requestId: 'a\0' }],
  ['carry-over', { invoiceIds: [], balances: [['gold', 0.5]] }],
])('%s with %j gets 400, and DPI is not called', async (call, fields) => {
  const shop = await openShop();
  expect(await shop.call(call, fields)).toMatchObject({ status: 400, error: { code: 'invalid-argument' } });
  expect(shop.sandbox.log).toEqual([]);
});

test.each([undefined, '', ' ', 'a\0', '\ud800', 'x'.repeat(201)])(
  'customer %# gets 401',
  async (customerId) => {
    expect((await (await openShop()).call('sync', { customerId })).status).toBe(401);
  },
);

test('a body over 64 KiB gets 413, with or without its length', async () => {
  const shop = await openShop();
  expect((await shop.call('sync', { padding: 'x'.repeat(65_000) })).status).toBe(200);
  const body = 'x'.repeat(65_537);
  expect((await shop.call('sync', body)).status).toBe(413);
  expect((await shop.call('sync', body, { 'Content-Length': `${body.length}` })).status).toBe(413);
});

test("a file:// page may call it and read its errors, and the seller's own routes are untouched", async () => {
  const shop = await openShop();
  const asked = await shop.reach('/pay/v1/sync', { method: 'OPTIONS', headers: { Origin: 'null' } });
  expect(Object.fromEntries(asked.headers)).toMatchObject({
    'access-control-allow-origin': '*',
    'access-control-allow-headers': 'Authorization,Content-Type',
  });
  expect((await shop.call('sync', '{')).headers.get('Access-Control-Allow-Origin')).toBe('*');
  const own = await shop.get('v1/own');
  expect([await own.text(), own.headers.get('Access-Control-Allow-Origin')]).toEqual(["the seller's", null]);
});

test('neither the log nor a reply holds the key or a check value, and the log no customer ID', async () => {
  const shop = await openShop();
  shop.sandbox.pay('coins');
  const replies = [await shop.call('catalog'), await shop.call('sync')];
  shop.dpi = async () => Response.json({ CPStatus: '500000', CPResult: `No ${VIEWER} here` });
  await shop.call('sync');
  expect(shop.log.at(-1)).toMatchObject({ route: 'sync', status: 200, errors: [{ code: 'dpi-refused' }] });
  expect(shop.log.at(-1).customer).toMatch(/^[\da-f]{8}$/);
  expect(JSON.stringify(shop.log)).not.toContain(VIEWER);
  for (const secret of [shop.sandbox.securityKey, shop.calls('invoice/list')[0].request.CheckValue]) {
    expect(JSON.stringify([shop.log, replies])).not.toContain(secret);
  }
});

test.each(['e', 'a', '1', '.*', 'edit'])(
  'the short customer ID %s is taken out of a log message, and the rest stays',
  async (customerId) => {
    const shop = await openShop();
    const CPResult = `The "${customerId}" here needs a 1st edition`;
    shop.dpi = async () => Response.json({ CPStatus: '500000', CPResult });
    await shop.call('sync', { customerId });
    expect(shop.log.find(({ route }) => route === 'sync').errors[0].message).toContain(
      'The "[customer]" here needs a 1st edition',
    );
  },
);

test.each([
  ['josé', 'utf8'],
  ['josé', 'latin1'],
  ['voilà', 'utf8'],
  ['김 민준', 'utf8'],
  ['100%25', 'utf8'],
])('the entitlements of %s are found by a header in %s', async (customerId, encoding) => {
  const shop = await openShop();
  shop.sandbox.pay('coins', customerId);
  await shop.call('sync', { customerId });
  const listener = await startListening(shop.server.app, 0, '127.0.0.1');
  onTestFinished(() => listener.close().closeAllConnections());
  const reply = await fetch(`http://127.0.0.1:${listener.address().port}/v1/entitlements`, {
    headers: { Authorization: `Bearer ${Buffer.from(customerId, encoding).toString('latin1')}` },
  });
  expect((await reply.json()).balances).toEqual({ gold: 100 });
});

describe('rate limits', () => {
  test('a customer past the limit gets 429 for a minute, and nobody else does', async () => {
    const shop = await openShop({ customerRateLimit: 2 });
    await shop.call('sync');
    await shop.call('sync');
    const refused = await shop.call('sync');
    expect(refused).toMatchObject({ status: 429, error: { code: 'rate-limited', retryable: true } });
    expect(refused.headers.get('Retry-After')).toBe('60');
    expect((await shop.call('sync', { customerId: 'viewer-2' })).status).toBe(200);
    shop.sandbox.advanceClock(MINUTE);
    expect((await shop.call('sync')).status).toBe(200);
  });

  // Addresses from the ranges kept for documentation. They are only ever text here.
  const [A, B, PROXY] = ['203.0.113.1', '203.0.113.2', '10.0.0.1'];
  test.each([
    ['no proxy', undefined, [A], [A], [B], 429],
    ['a header that names the viewer', undefined, [A, B], [A, B], [B], 429],
    ['an undeclared proxy', undefined, [PROXY, A], [PROXY, A], [PROXY, B], 429],
    ['a proxy that sends no address', undefined, [PROXY], [PROXY], [PROXY], 200],
    ['one proxy, and a changing header', 1, [PROXY, `x, ${A}`], [PROXY, `${B}, ${A}`], [PROXY, B], 429],
    ['two proxies', 2, [PROXY, `${A}, edge`], [PROXY, `x, ${A}, edge`], [PROXY, `${B}, edge`], 429],
    ['no proxy, declared', 0, [A, 'x'], [A, 'y'], [B], 429],
  ])(
    'with %s, a busy stranger keeps no viewer out',
    async (_, trustedProxies, first, again, viewer, status) => {
      const shop = await openShop({ addressRateLimit: 1, trustedProxies });
      const statusFrom = async ([peer, forwarded]) =>
        (await shop.call('catalog', {}, forwarded ? { 'X-Forwarded-For': forwarded } : {}, peer)).status;
      expect([await statusFrom(first), await statusFrom(again), await statusFrom(viewer)]).toEqual([
        200,
        status,
        200,
      ]);
    },
  );
});
