// Runs a throwaway Postgres, prints its URL, and removes it when standard input closes: that is, however the
// process that started this one ends.
import { execFileSync, spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { chownSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { findPostgres } from '../../scripts/postgres.mjs';

const NOBODY = 65534;

const programs = findPostgres();
if (!programs) throw new Error('No Postgres was found. Set POSTGRES_BIN to the folder of initdb.');

const dir = mkdtempSync(join(tmpdir(), 'tizen-checkout-postgres-'));
process.on('exit', () => rmSync(dir, { recursive: true, force: true }));
const as = { cwd: dir };
if (process.getuid?.() === 0) {
  // Postgres refuses to run as root.
  chownSync(dir, NOBODY, NOBODY);
  Object.assign(as, { uid: NOBODY, gid: NOBODY });
}

const password = randomBytes(16).toString('hex');
writeFileSync(join(dir, 'password'), password);
if (as.uid) chownSync(join(dir, 'password'), NOBODY, NOBODY);
const setUp = '-D data -U postgres -A password --pwfile password -E UTF8 --locale C --no-sync';
execFileSync(join(programs, 'initdb'), setUp.split(' '), { ...as, stdio: ['ignore', 'ignore', 'inherit'] });

const probe = createServer().listen(0, '127.0.0.1');
await once(probe, 'listening');
const { port } = probe.address();
await once(probe.close(), 'close');

const flags = `-D data -p ${port} -h 127.0.0.1 -c unix_socket_directories= -c max_connections=200`;
const postgres = spawn(join(programs, 'postgres'), flags.split(' '), {
  ...as,
  stdio: ['ignore', 'ignore', 'pipe'],
});
let startLog = '';
postgres.stderr.on('data', (text) => {
  if (startLog === undefined) return;
  startLog += text;
  if (!startLog.includes('ready to accept connections')) return;
  startLog = undefined;
  console.log(`postgres://postgres:${password}@127.0.0.1:${port}`);
});
postgres.on('exit', () => {
  if (startLog) console.error(startLog);
  process.exit();
});
const stop = () => postgres.kill('SIGQUIT');
process.on('SIGINT', stop).on('SIGTERM', stop).stdin.on('close', stop).resume();
