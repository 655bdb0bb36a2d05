import { dirname, join, resolve, sep } from 'node:path';
import { parseArgs } from 'node:util';
import type { AppSettings } from '../../app/settings.js';
import { loadProject } from '../../settings/project.js';
import { UsageError } from '../error.js';
import { storeFiles } from '../store/files.js';
import { planStore } from '../store/plan.js';
import { writeStore } from '../store/write.js';

export const help = `Usage: tizen-checkout build [--out DIR]

Checks the settings and writes the TV app.

  --out DIR   The folder to write (default: dist). It must be new, empty or an earlier build.`;

function kindOf({ demo, checkout }: AppSettings): string {
  if (demo) return 'It is the demo: it runs on the sandbox and charges nobody.';
  if (checkout.serverUrl) return `It uses the server at ${checkout.serverUrl}, and holds no key.`;
  return 'Its settings.js holds your DPI security key, so do not publish or commit the folder.';
}

export function run(args: string[]): void {
  const { values } = parseArgs({ args, options: { out: { type: 'string', default: 'dist' } } });
  const dir = resolve(values.out);
  const plan = planStore(loadProject());
  if ((dir + sep).startsWith(join(dirname(plan.settingsFile), 'public') + sep)) {
    throw new UsageError('--out must be outside public/, which is copied into every build.');
  }
  writeStore(storeFiles(plan), dir);
  console.log(`Built ${plan.app.name} in ${dir}\n${kindOf(plan.app)}`);
}
