import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { loadProject } from '../../src/settings/project.js';
import { PACKAGE_ROOT } from '../../src/tooling/package-root.js';
import { buildStoreFiles } from '../../src/tooling/store/files.js';
import { planStore } from '../../src/tooling/store/plan.js';
import { writeStore } from '../../src/tooling/store/write.js';
import { projectDir } from './demo.js';

export { demoSettings } from './demo.js';

interface BuildOptions {
  /** The whole settings file. Spread `demoSettings` to change a part of the demo. */
  settings?: object;
  /** The whole environment: the developer's own variables and `.env` are never read. */
  env?: Record<string, string>;
  /** Files beside the settings, such as `public/account.js`. */
  files?: Record<string, string | Uint8Array>;
  outDir?: string;
}

/** Brings the named bundles in lib/web up to date; all of them when none is named. */
export async function buildBundles(...names: string[]): Promise<void> {
  await promisify(execFile)(process.execPath, [join(PACKAGE_ROOT, 'scripts/build-web.mjs'), ...names]);
}

/** Builds a store as `npm run build` does. `url` is the file:// address of its index.html. */
export async function buildStore(options: BuildOptions = {}): Promise<{ dir: string; url: string }> {
  const cwd = projectDir(options.settings, options.files);
  const plan = planStore(loadProject({ cwd, env: options.env ?? {} }));
  await buildBundles('app', ...(plan.app.demo ? ['sandbox'] : []));
  const dir = options.outDir ?? join(cwd, 'dist');
  writeStore(await buildStoreFiles(plan), dir);
  return { dir, url: pathToFileURL(join(dir, 'index.html')).href };
}
