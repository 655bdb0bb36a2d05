import { chmodSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { tempDir } from '../../support/temp-dir.js';

const STAND_IN = fileURLToPath(new URL('stand-in.mjs', import.meta.url));

export const TV = '127.0.0.1';

/** Only words that Samsung's tools are reported to print. Where none are known, a stand-in prints nothing. */
const SUCCESSES = {
  package: { say: 'Package File Location: somewhere', signs: ['author-signature.xml', 'signature1.xml'] },
  connect: { say: `connected to ${TV}:26101` },
  devices: {
    say: `${TV}1:26101 \tdevice \tOther\r\n${TV}:26101 \tdevice \tQE55\r\nemulator-26101 \tdevice \tT-samsung-8.0`,
  },
  capability: { say: 'sdk_toolpath:/opt/usr/apps/tmp' },
  vd_appinstall: { say: 'app_id[AbCdE12345.Store] install completed' },
  install: { say: 'Tizen application is successfully installed.' },
  run: { say: 'Tizen application is successfully launched.' },
  debug: { say: 'port: 34541', stays: true },
};

/** An environment in which no real sdb or tizen can be found. */
export const withoutStudio = () => ({ PATH: tempDir(), HOME: tempDir(), TIZEN_STUDIO: tempDir() });

/** A Tizen Studio folder whose two programs are stand-ins. `replies` changes what a command prints. */
export function fakeStudio(replies = {}) {
  const dir = tempDir({
    'replies.json': JSON.stringify({ ...SUCCESSES, ...replies }),
    'calls.jsonl': '',
    'tools/ide/bin/tizen': '',
  });
  for (const [tool, path] of Object.entries({ sdb: 'tools/sdb', tizen: 'tools/ide/bin/tizen' })) {
    writeFileSync(join(dir, path), `#!/bin/sh\n"${process.execPath}" "${STAND_IN}" "${dir}" ${tool} "$@"\n`);
    chmodSync(join(dir, path), 0o755);
  }
  const calls = () =>
    readFileSync(join(dir, 'calls.jsonl'), 'utf8')
      .split('\n')
      .filter(Boolean)
      .map((line) => JSON.parse(line));
  return { dir, calls, env: { ...withoutStudio(), TIZEN_STUDIO: dir } };
}

/** A computer with Samsung's VS Code extension: `sdb` under the home folder, and no `tizen`. */
export function fakeExtension(replies = {}) {
  const { dir, calls } = fakeStudio(replies);
  const env = withoutStudio();
  const tools = join(env.HOME, '.tizen-extension-platform/server/sdktools/data/tools');
  mkdirSync(tools, { recursive: true });
  renameSync(join(dir, 'tools/sdb'), join(tools, 'sdb'));
  return { calls, env };
}
