import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { findChromium } from '../../scripts/chromium.mjs';
import { tempDir } from '../support/temp-dir.js';

afterEach(() => vi.unstubAllEnvs());

function program(name: string, exitCode = 0) {
  const dir = tempDir({ [name]: `#!/bin/sh\nexit ${exitCode}\n` });
  chmodSync(join(dir, name), 0o755);
  return { dir, path: join(dir, name) };
}

test.skipIf(process.platform === 'win32')(
  'the browser is the setting, else on PATH, else a download that starts',
  () => {
    const [onPath, download, broken] = [
      program('google-chrome'),
      program('chrome'),
      program('chromium', 127),
    ];
    vi.stubEnv('PATH', onPath.dir);
    vi.stubEnv('CHROMIUM_PATH', '/my/browser');
    expect(findChromium(download.path)).toBe('/my/browser');
    vi.stubEnv('CHROMIUM_PATH', '');
    expect(findChromium(download.path)).toBe(onPath.path);
    vi.stubEnv('PATH', broken.dir);
    expect(findChromium(download.path)).toBe(download.path);
    expect(findChromium(broken.path)).toBeUndefined();
  },
);
