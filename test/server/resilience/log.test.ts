import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, constants, existsSync, openSync } from 'node:fs';
import { createServer, Socket } from 'node:net';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { PACKAGE_ROOT } from '../../../src/tooling/package-root.js';
import { tempDir } from '../../support/temp-dir.js';

const NODE_FLAGS = ['--import', pathToFileURL(join(PACKAGE_ROOT, 'node_modules/tsx/dist/loader.mjs')).href];
const PATIENT = { timeout: 40_000, interval: 100 };

function start(args, stdout, env = {}) {
  const cwd = tempDir({ 'checkout.config.json': '{ "appId": "1", "dpiUrl": "http://dpi.invalid" }' });
  const child = spawn(process.execPath, [...NODE_FLAGS, ...args], {
    cwd,
    env,
    stdio: ['pipe', stdout, 'inherit'],
  });
  onTestFinished(() => void child.kill('SIGKILL'));
  return child;
}

/** The log cannot tell us the port, so one is chosen beforehand. */
async function freePort() {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address();
  await once(probe.close(), 'close');
  return port;
}

/** A pipe as a shell makes it, which nobody reads. */
function unreadPipe() {
  const path = join(tempDir(), 'pipe');
  execFileSync('mkfifo', [path]);
  const reader = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
  return { reader, writer: openSync(path, 'w') };
}

const OUTPUTS = {
  'a full disk': () => openSync('/dev/full', 'w'),
  'a reader that has stalled': () => unreadPipe().writer,
  'a reader that has gone'() {
    const { reader, writer } = unreadPipe();
    closeSync(reader);
    return writer;
  },
};

test.skipIf(!existsSync('/dev/full')).each(Object.keys(OUTPUTS))(
  'with %s behind its log, the server answers, and stops on SIGTERM',
  async (output) => {
    const port = await freePort();
    const env = { HOST: '127.0.0.1', PORT: `${port}`, CHECKOUT_AUTH: 'samsung-uid', DPI_SECURITY_KEY: 'key' };
    const server = start([join(PACKAGE_ROOT, 'src/cli/main.ts'), 'serve'], OUTPUTS[output](), env);
    const statusOf = async (path) => {
      const reply = await fetch(`http://127.0.0.1:${port}${path}`);
      await reply.text();
      return reply.status;
    };
    await expect.poll(() => statusOf('/healthz'), PATIENT).toBe(200);
    // Each logs over 200 bytes, and a pipe holds 64 KiB.
    for (let count = 0; count < 400; count++) expect(await statusOf('/v1/entitlements')).toBe(401);
    server.kill('SIGTERM');
    expect(await once(server, 'exit')).toEqual([0, null]);
  },
);

const FLOOD = `
  const { standardOutputLog } = await import('${pathToFileURL(join(PACKAGE_ROOT, 'src/server/platform/log/standard-output.ts'))}');
  for (let n = 0; n < 5000; n++) standardOutputLog().logger.info({ n }, 'é'.repeat(500));
  process.stdin.resume();
  (await import('node:fs')).writeFileSync(process.env.DONE, '');
`;

test.skipIf(process.platform === 'win32').each(['pipe', 'socket'])(
  'a reader of a %s that comes back gets whole lines, and the number that it missed',
  async (kind) => {
    const pipe = kind === 'pipe' && unreadPipe();
    const DONE = join(tempDir(), 'done');
    const child = start(['--input-type=module', '-e', FLOOD], pipe ? pipe.writer : 'pipe', { DONE });
    await expect.poll(() => existsSync(DONE), PATIENT).toBe(true);

    const output = pipe ? new Socket({ fd: pipe.reader, writable: false }) : child.stdout;
    onTestFinished(() => void output.destroy());
    let text = '';
    output.setEncoding('utf8').on('data', (chunk) => {
      text += chunk;
    });
    await expect.poll(() => text.slice(-40), PATIENT).toContain('"log lines dropped"}\n');
    const lines = text
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
    const dropped = lines.pop().lines;
    expect(dropped).toBeGreaterThan(0);
    expect(lines.map(({ n }) => n)).toEqual(Array.from({ length: 5000 - dropped }, (_, n) => n));
  },
);
