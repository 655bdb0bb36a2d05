import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect } from '@playwright/test';
import { PACKAGE_ROOT } from '../../src/tooling/package-root.js';

const VITE = 'node_modules/vite/bin/vite.js';
/** None of the developer's own variables. */
const env = { PATH: process.env.PATH, NO_COLOR: '1' };

/** Runs a project's own `vite build`. A failure rejects, with the output in its message. */
export function viteBuild(cwd: string) {
  return promisify(execFile)(process.execPath, [VITE, 'build'], { cwd, env });
}

/** Runs a project's own `vite dev` until `use` has finished with its address. */
export async function withViteDev(cwd: string, use: (url: string) => Promise<void>) {
  const child = spawn(process.execPath, [VITE, '--host', '127.0.0.1', '--port', '0'], { cwd, env });
  const ended = once(child, 'close');
  let output = '';
  for (const stream of [child.stdout, child.stderr]) {
    stream.on('data', (text) => {
      output += text;
    });
  }
  try {
    const address = /http:\/\/127\.0\.0\.1:\d+\/\S*(?=\s)/;
    await expect.poll(() => address.test(output) || child.exitCode !== null, { timeout: 60_000 }).toBe(true);
    expect(output).toMatch(address);
    await use(address.exec(output)[0]);
  } finally {
    child.kill();
    await ended;
  }
}

/** A file for a built app's folder that plays the TV, at the address from which a TV serves webapis.js. */
export function simulatedWebapis() {
  const settings = JSON.stringify({ languages: [], seller: { products: {}, withServer: false } });
  const sandbox = readFileSync(join(PACKAGE_ROOT, 'lib/web/sandbox.js'));
  return { '$WEBAPIS/webapis/webapis.js': `window.CHECKOUT_PREVIEW = ${settings};\n${sandbox}` };
}
