// `npm run bench:spends`: whether a spend or a sync takes longer after many earlier spends.
import { createSandbox, serveSandbox } from '../../src/sandbox/node.js';
import { DATABASE_KINDS, freshStore } from '../support/databases.js';
import { startServer } from '../support/serve.js';
import { median, reportTargets } from './figures.js';
import { APP_ID, scopeOf } from './seed.js';

const SIZES = [10, 10_000, 100_000];
const WARM_UP_ROUNDS = 300;
const ROUNDS = 100;
const COINS = 1_000_000;

const sandbox = createSandbox({
  appId: APP_ID,
  catalog: [{ id: 'coins', title: 'Coins', type: 'consumable', price: '1' }],
});
const samsung = await serveSandbox(sandbox);

async function measure(kind) {
  const { url, store, close } = await freshStore(kind);
  const settings = { appId: APP_ID, dpiUrl: samsung.dpiUrl, products: { coins: { amount: COINS } } };
  const env = { DATABASE_URL: url, DPI_SECURITY_KEY: sandbox.securityKey, CUSTOMER_RATE_LIMIT: '1000000' };
  const server = await startServer(settings, env, { built: true });

  async function timed(call: string, size: number, fields = {}) {
    const body = JSON.stringify({ ...scopeOf(`${kind}-${size}`), country: 'US', ...fields });
    const started = performance.now();
    const { statement, error } = await (
      await fetch(`${server.url}/v1/${call}`, { method: 'POST', body })
    ).json();
    if (error) throw new Error(error.message);
    return { ms: performance.now() - started, left: statement.balances[0][1] };
  }
  async function round(size: number, number: number) {
    const spend = await timed('spend', size, { balance: 'coins', amount: 1, requestId: `timed-${number}` });
    const sync = await timed('sync', size);
    if (sync.left !== COINS - size - number - 1) throw new Error('The balance is wrong.');
    return { size, spend: spend.ms, sync: sync.ms };
  }

  try {
    for (const size of [0, ...SIZES]) {
      sandbox.pay('coins', `${kind}-${size}`);
      await timed('sync', size);
      for (let first = 0; first < size; first += 10_000) {
        const spends = Array.from({ length: Math.min(size, 10_000) }, (_, index) => {
          return { requestId: `earlier-${first + index}`, balance: 'coins', amount: 1, spentAt: Date.now() };
        });
        await store.update(scopeOf(`${kind}-${size}`), () => ({ spends }));
      }
    }
    for (let number = 0; number < WARM_UP_ROUNDS; number++) await round(0, number);
    // The customers take turns, so that a busy moment falls on all alike.
    const times = [];
    for (let number = 0; number < ROUNDS; number++) {
      for (const size of SIZES) times.push(await round(size, number));
    }
    return SIZES.map((size) => {
      const ms = (call) =>
        Number(median(times.filter((one) => one.size === size).map((one) => one[call])).toFixed(2));
      return { database: kind, 'earlier spends': size, 'spend ms': ms('spend'), 'sync ms': ms('sync') };
    });
  } finally {
    await Promise.all([server.stop(), close()]);
  }
}

const results = [];
try {
  for (const kind of DATABASE_KINDS) results.push(await measure(kind));
} finally {
  await samsung.close();
}
console.table(results.flat());
reportTargets(
  results.flatMap((rows) =>
    ['spend', 'sync'].map((call) => {
      const growth = rows.at(-1)[`${call} ms`] / rows[0][`${call} ms`];
      return [
        `${rows[0].database}: a ${call} takes ${growth.toFixed(2)} times as long (target: 1.5 or less)`,
        growth <= 1.5,
      ];
    }),
  ),
);
