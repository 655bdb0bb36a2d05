// `npm run bench:import`: how the cost of queuing an import grows with the file.
import { randomUUID } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { startCli } from '../support/cli.js';
import { DATABASE_KINDS, freshStore } from '../support/databases.js';
import { tempDir } from '../support/temp-dir.js';
import { peakMegabytes, reportTargets } from './figures.js';

async function queue(kind, rows: number) {
  const { url, close } = await freshStore(kind);
  await close();
  const dir = tempDir({ 'checkout.config.json': '{ "appId": "1" }' });
  const lines = Array.from({ length: rows }, (_, row) => `member${row}@flix.example,${randomUUID()},US`);
  writeFileSync(join(dir, 'customers.csv'), `E-mail,Customer ID,Country\n${lines.join('\n')}`);

  const started = performance.now();
  const { child, ended } = startCli(['import', 'customers.csv'], dir, { DATABASE_URL: url }, { built: true });
  let megabytes = 0;
  const watch = setInterval(() => {
    try {
      megabytes = peakMegabytes(child.pid);
    } catch {
      // It has just ended.
    }
  }, 50);
  const { stdout, stderr } = await ended;
  clearInterval(watch);
  if (!stdout.startsWith(`${rows} queued`)) throw new Error(stdout + stderr);
  const seconds = (performance.now() - started) / 1000;
  console.log(`${kind}: ${rows} rows in ${seconds.toFixed(1)} s, ${megabytes.toFixed(0)} MB`);
  return { seconds, megabytes };
}

for (const kind of DATABASE_KINDS) {
  const [small, large] = [await queue(kind, 50_000), await queue(kind, 500_000)];
  const growth = large.seconds / small.seconds;
  reportTargets([
    [`${kind}: ten times the rows take ${growth.toFixed(1)} times as long, of 12`, growth < 12],
    [`${kind}: ${large.megabytes.toFixed(0)} MB, of 250`, large.megabytes < 250],
  ]);
}
