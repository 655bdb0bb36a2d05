import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { build } from 'vite';
import { checkValue } from '../../../src/dpi/check-value.js';
import { tempDir } from '../../support/temp-dir.js';
import type { Shop } from './shop.js';

/** Builds the floor and returns its address. Its request is the store's first, signed ahead of time. */
export async function buildFloor({ dpiUrl, sandbox: { appId, securityKey } }: Shop): Promise<string> {
  const CheckValue = checkValue(securityKey, [appId, 'US']);
  const request = {
    method: 'POST',
    headers: { 'Content-Type': 'application/json', Accept: 'application/json' },
    body: JSON.stringify({ AppID: appId, CountryCode: 'US', PageSize: 100, PageNumber: 1, CheckValue }),
  };
  const outDir = tempDir({
    'index.html': '<!doctype html><meta charset="utf-8"><body><script src="floor.js"></script>',
  });
  await build({
    configFile: false,
    publicDir: false,
    logLevel: 'warn',
    define: { CATALOG_URL: JSON.stringify(`${dpiUrl}/cont/list`), CATALOG_REQUEST: JSON.stringify(request) },
    build: {
      outDir,
      emptyOutDir: false,
      rollupOptions: {
        input: fileURLToPath(new URL('floor-page.js', import.meta.url)),
        output: { format: 'iife', entryFileNames: 'floor.js' },
      },
    },
  });
  return pathToFileURL(join(outDir, 'index.html')).href;
}
