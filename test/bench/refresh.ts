// `npm run bench:refresh [-- --subscribers N --rate N]`. It reads /proc, so it needs Linux.
import { randomBytes } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import autocannon from 'autocannon';
import { sql } from 'kysely';
import { freshStore } from '../support/databases.js';
import { startServer } from '../support/serve.js';
import { median, peakMegabytes, reportTargets } from './figures.js';
import { APP_ID } from './seed.js';
import { seedSubscribers } from './subscribers.js';

const CONNECTIONS = 16;
const WINDOW_SECONDS = 5;
/** Refreshes give way to reads, so with no pause between the windows a run would take much longer. */
const PAUSE_SECONDS = 10;
const IDLE_WINDOWS = 4;
const STALLED_WINDOWS = 3;

const { values } = parseArgs({
  // A rate so high that the processor sets the pace.
  options: { subscribers: { type: 'string', default: '100000' }, rate: { type: 'string', default: '1000' } },
});
const subscribers = Number(values.subscribers);
const howMany = (counts, test) => counts.reduce((sum, count) => sum + Number(test(count)), 0);

console.log(`Seeding ${subscribers} subscribers…`);
const opened = await freshStore('postgres');
const outside = await seedSubscribers(opened, subscribers);
const servers = [];

async function setDueTime(at: number) {
  await opened.database.query((db) => sql`update checkout_jobs set due_at = ${at}`.execute(db));
}

/** Reads a second, over both instances, for one window. */
async function readRate(): Promise<number> {
  const setupRequest = (request) => ({
    ...request,
    headers: { Authorization: `Bearer ${Math.floor(Math.random() * subscribers)}` },
  });
  const result = await autocannon({
    url: servers.map(({ url }) => `${url}/v1/entitlements`),
    connections: CONNECTIONS,
    duration: WINDOW_SECONDS,
    requests: [{ setupRequest }],
    verifyBody: (body) => body.includes('"week"'),
  });
  if (result.non2xx || result.errors || result.mismatches)
    throw new Error('A read failed, or lacked its entitlement.');
  for (const { output } of servers) output.stdout = '';
  return result.requests.total / result.duration;
}

try {
  await setDueTime(Number.MAX_SAFE_INTEGER);
  const env = {
    DATABASE_URL: opened.url,
    DPI_SECURITY_KEY: outside.securityKey,
    CUSTOMER_RATE_LIMIT: '1000000',
    REFRESH_RATE: values.rate,
    WEBHOOK_URL: outside.webhookUrl,
    WEBHOOK_SECRET: `whsec_${randomBytes(32).toString('base64')}`,
  };
  for (const _ of [1, 2])
    servers.push(await startServer({ appId: APP_ID, dpiUrl: outside.dpiUrl }, env, { built: true }));

  const [idle, busy] = [[], []];
  // The first windows only warm them up.
  for (const _ of [1, 2]) await readRate();
  while (idle.length < IDLE_WINDOWS) idle.push(await readRate());

  await setDueTime(Date.now());
  const started = performance.now();
  const progress = [];
  do {
    await sleep(PAUSE_SECONDS * 1000);
    const rate = await readRate();
    progress.push(howMany(outside.renewals, Boolean));
    // The window in which the work ran out would flatter the result.
    if (progress.at(-1) < subscribers) busy.push(rate);
    if (progress.length % 4 === 1) console.log(`${progress.at(-1)} renewed, ${Math.round(rate)} reads/s`);
  } while (progress.at(-1) < subscribers && progress.at(-1) !== progress.at(-1 - STALLED_WINDOWS));
  const seconds = (performance.now() - started) / 1000;
  // Time for any work that would be done twice, and a second look at the idle rate.
  while (idle.length < 2 * IDLE_WINDOWS) idle.push(await readRate());

  const peak = Math.round(Math.max(...servers.map(({ pid }) => peakMegabytes(pid))));
  const [refreshed, told] = [outside.reads, outside.renewals].map((counts) =>
    howMany(counts, (count) => count === 1),
  );
  console.table({
    seconds: Math.round(seconds),
    'idle reads/s': Math.round(median(idle)),
    'reads/s meanwhile': Math.round(median(busy)),
    'in the slowest window': Math.round(Math.min(...busy)),
  });
  const share = median(busy) / median(idle);
  const pace = Math.round(subscribers / seconds);
  reportTargets([
    [`${pace} refreshes a second (target: 150 or more)`, pace >= 150],
    [`${refreshed} of ${subscribers} were read from DPI exactly once`, refreshed === subscribers],
    [`${told} of ${subscribers} renewals reached the webhook exactly once`, told === subscribers],
    [`${peak} MB at the larger instance's peak (target: under 250)`, peak < 250],
    [`${Math.round(share * 100)}% of the idle rate of reads (target: 50% or more)`, share >= 0.5],
  ]);
} finally {
  await Promise.all([...servers.map((server) => server.stop()), opened.close()]);
  outside.close();
}
