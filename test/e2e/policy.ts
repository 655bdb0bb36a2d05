import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { readBundle } from '../../src/tooling/store/files.js';
import { buildStore } from '../support/build-store.js';
import { tempDir } from '../support/temp-dir.js';
import { catalogOf } from './tv.js';

/** What Tizen applies when config.xml asks for a policy and gives no text. */
const POLICY = `<meta http-equiv="Content-Security-Policy" content="default-src *; script-src 'self'; style-src 'self'; object-src 'none'">`;

function addPolicy(page: string, html = readFileSync(page, 'utf8')): string {
  writeFileSync(page, html.replace(/<meta charset.*?>/, `$&${POLICY}`));
  return pathToFileURL(page).href;
}

/** A copy of `buildHost`'s app under that policy, with or without the packaged style sheet. */
export function hostUnderPolicy(hostUrl: string, { styleSheet = false } = {}): string {
  const dir = tempDir();
  cpSync(dirname(fileURLToPath(hostUrl)), dir, { recursive: true });
  if (styleSheet) writeFileSync(join(dir, 'tizen-checkout-ui.css'), readBundle('tizen-checkout-ui.css'));
  const html = readFileSync(join(dir, 'host.html'), 'utf8').replace(
    /<script>(.*)<\/script>/s,
    (_, script) => {
      writeFileSync(join(dir, 'host.js'), script);
      return '<script src="host.js"></script>';
    },
  );
  return addPolicy(join(dir, 'host.html'), html);
}

/** A ready-made store whose products have no pictures, so that it draws its own. */
export async function storeUnderPolicy(): Promise<string> {
  const { dir } = await buildStore({ settings: { appId: '1', sandbox: true, sandboxCatalog: catalogOf(3) } });
  return addPolicy(join(dir, 'index.html'));
}
