import { resolve, sep } from 'node:path';
import { parseArgs } from 'node:util';
import type { AppSettings } from '../../app/settings.js';
import { loadProject } from '../../settings/project.js';
import { UsageError } from '../../tooling/error.js';
import { buildStoreFiles } from '../../tooling/store/files.js';
import { publicDirOf } from '../../tooling/store/named-files.js';
import { planStore } from '../../tooling/store/plan.js';
import { projectWarnings } from '../../tooling/store/warnings.js';
import { writeStore } from '../../tooling/store/write.js';
import { printWarnings } from '../print.js';

export const help = `Usage: tizen-checkout build [--out DIR]

Checks the settings and writes the TV app.

  --out DIR   The folder to write (default: dist). It must be new, empty or an earlier build.`;

function kindOf({ demo, checkout }: AppSettings): string {
  if (demo) return 'It is the demo: it runs on the sandbox and charges nobody.';
  if (checkout.serverUrl) return `It uses the server at ${checkout.serverUrl}, and holds no key.`;
  return 'Its settings.js holds your DPI security key, so do not publish or commit the folder.';
}

export async function run(args: string[]): Promise<void> {
  const { values } = parseArgs({ args, options: { out: { type: 'string', default: 'dist' } } });
  const dir = resolve(values.out);
  const project = loadProject();
  const plan = planStore(project);
  if ((dir + sep).startsWith(publicDirOf(project.file) + sep)) {
    throw new UsageError('--out must be outside public/, which is copied into every build.');
  }
  writeStore(await buildStoreFiles(plan), dir);
  printWarnings(await projectWarnings(project));
  console.log(`Built ${plan.title} in ${dir}\n${kindOf(plan.app)}`);
}
