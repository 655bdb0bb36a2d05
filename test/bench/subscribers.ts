import { once } from 'node:events';
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';
import { createSandbox } from '../../src/sandbox/index.js';
import { createCheckoutServer } from '../../src/server/index.js';
import { APP_ID, copyCustomer } from './seed.js';

const DAY = 86_400_000;
const WEEKLY = {
  id: 'week',
  title: 'Weekly',
  type: 'subscription',
  price: '1.99',
  cycle: { unit: 'week', every: 1 },
};

/**
 * Fills a database with subscribers whose renewal the server has not heard of, and serves their DPI and a
 * webhook receiver. The sandbox is too slow for so many, so its reply for one customer is replayed for all.
 */
export async function seedSubscribers({ url, database }, count: number) {
  const sandbox = createSandbox({ appId: APP_ID, catalog: [WEEKLY], now: () => Date.now() - 8 * DAY });
  const { securityKey } = sandbox;
  const invoiceId = sandbox.pay('week', '0');
  let request: Parameters<typeof fetch>;
  const first = await createCheckoutServer({
    appId: APP_ID,
    securityKey,
    auth: { mode: 'samsung-uid' },
    databaseUrl: url,
    dpiUrl: 'http://dpi.invalid/openapi',
    now: sandbox.now,
    backgroundWork: false,
    fetch(address, init) {
      request = [address, init];
      return sandbox.fetch(address, init);
    },
  });
  await first.refresh({ customerId: '0', country: 'US' });
  await first.close();
  await copyCustomer(database, count, invoiceId);
  sandbox.advanceClock(8 * DAY);
  const renewed = await (await sandbox.fetch(...request)).text();

  const reads = new Uint32Array(count);
  const renewals = new Uint32Array(count);
  const server = createServer(async (incoming, response) => {
    const body = await json(incoming);
    if (incoming.url === '/events') {
      if (body.type === 'subscription.renewed') renewals[body.data.customerId]++;
      return response.end();
    }
    reads[body.CustomID]++;
    response.end(renewed.replaceAll(invoiceId, invoiceId + (Number(body.CustomID) || '')));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const address = `http://127.0.0.1:${server.address().port}`;
  const close = () => server.close().closeAllConnections();
  return {
    securityKey,
    dpiUrl: `${address}/openapi`,
    webhookUrl: `${address}/events`,
    reads,
    renewals,
    close,
  };
}
