// `npm run bench:server [-- --postgres] [--seconds N]`. It reads /proc, so it needs Linux.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { parseArgs } from 'node:util';
import autocannon from 'autocannon';
import { startServer } from '../support/serve.js';
import { cpuMicroseconds, median, peakMegabytes, reportTargets } from './figures.js';
import { APP_ID, INVOICES_EACH, SCOPE_PREFIX, seed } from './seed.js';

const ROUNDS = 5;
const CONNECTIONS = 16;

const { values } = parseArgs({
  options: { postgres: { type: 'boolean' }, seconds: { type: 'string', default: '4' } },
});
const kind = values.postgres ? 'postgres' : 'sqlite';

function serveLedger(DATABASE_URL: string) {
  // Reading entitlements never calls DPI, so its address is one that cannot resolve.
  const settings = { appId: APP_ID, dpiUrl: 'http://dpi.invalid' };
  const env = { DATABASE_URL, DPI_SECURITY_KEY: 'unused', CUSTOMER_RATE_LIMIT: '1000000' };
  return startServer(settings, env, { built: true });
}

async function serveBare(databaseUrl: string) {
  const child = fork(new URL('bare-server.ts', import.meta.url), [databaseUrl, SCOPE_PREFIX]);
  const [port] = await once(child, 'message');
  return { url: `http://127.0.0.1:${port}`, pid: child.pid, stop: () => child.kill() };
}

async function measure({ url, pid }, invoices: number) {
  const anyCustomer = () => Math.floor((Math.random() * invoices) / INVOICES_EACH);
  const setupRequest = (request) => ({ ...request, headers: { Authorization: `Bearer ${anyCustomer()}` } });
  const before = cpuMicroseconds(pid);
  const result = await autocannon({
    url: `${url}/v1/entitlements`,
    connections: CONNECTIONS,
    duration: Number(values.seconds),
    requests: [{ setupRequest }],
    verifyBody: (body) => body.includes('item_9'),
  });
  if (result.non2xx || result.errors || result.mismatches) throw new Error(`${url} gave wrong answers.`);
  const { total } = result.requests;
  return { rate: total / result.duration, cpu: (cpuMicroseconds(pid) - before) / total };
}

console.log(`Seeding ${kind}…`);
const [smallUrl, largeUrl] = [await seed(kind, 100_000), await seed(kind, 1_000_000)];
const subjects = [
  { name: 'bare route', invoices: 1_000_000, start: () => serveBare(largeUrl) },
  { name: 'server', invoices: 1_000_000, start: () => serveLedger(largeUrl) },
  { name: 'server', invoices: 100_000, start: () => serveLedger(smallUrl) },
].map((subject) => ({ ...subject, server: undefined, rounds: [] }));

try {
  for (const subject of subjects) subject.server = await subject.start();
  // They take turns, so that a busy moment falls on all alike. The first round only warms them up.
  for (let round = 0; round <= ROUNDS; round++) {
    for (const { server, invoices, rounds } of subjects) {
      const measured = await measure(server, invoices);
      if (round > 0) rounds.push(measured);
    }
  }
  const rows = subjects.map(({ name, invoices, server, rounds }) => ({
    name,
    invoices,
    'reads/s': Math.round(median(rounds.map(({ rate }) => rate))),
    'CPU µs/read': Math.round(median(rounds.map(({ cpu }) => cpu))),
    'peak MB': Math.round(peakMegabytes(server.pid)),
  }));
  console.table(rows);

  const [bare, large, small] = rows;
  const share = large['reads/s'] / bare['reads/s'];
  const slowing = 1 - large['reads/s'] / small['reads/s'];
  reportTargets([
    [`${Math.round(share * 100)}% of the bare route's rate (target: 50% or more)`, share >= 0.5],
    [`${Math.round(slowing * 100)}% slower than at 100,000 invoices (target: under 20%)`, slowing < 0.2],
    [`${large['peak MB']} MB at its peak (target: under 200)`, large['peak MB'] < 200],
  ]);
} finally {
  await Promise.all(subjects.map(({ server }) => server?.stop()));
}
