import { chmodSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { tempDir } from '../../support/temp-dir.js';

const STAND_IN = fileURLToPath(new URL('stand-in.mjs', import.meta.url));

export const TV = '127.0.0.1';

const GOOD_DAY = {
  package: { say: 'Package File Location: somewhere', signs: ['author-signature.xml', 'signature1.xml'] },
  connect: { say: `connecting to ${TV}:26101 ...\nconnected to ${TV}:26101` },
  devices: {
    say: `List of devices attached \r\n${TV}1:26101 \tdevice \tOther\r\n${TV}:26101 \tdevice \tQE55\r\nemulator-26101 \tdevice \tT-samsung-8.0`,
  },
  install: { say: 'Tizen application is successfully installed.' },
  run: { say: 'Tizen application is successfully launched.' },
  debug: { say: '... successfully launched pid = 7 with debug 1 port: 34541', stays: true },
};

/** An environment in which no real sdb or tizen can be found. */
export const withoutStudio = () => ({ PATH: tempDir(), TIZEN_STUDIO: tempDir() });

/** A Tizen Studio folder whose two programs are stand-ins. `replies` changes what a command prints. */
export function fakeStudio(replies = {}) {
  const dir = tempDir({
    'replies.json': JSON.stringify({ ...GOOD_DAY, ...replies }),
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
