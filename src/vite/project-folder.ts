import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { SETTINGS_FILE } from '../settings/project.js';

/** Where the settings and `.env` are: Vite's root, or the package's folder where the root is inside it, as `src/` is. */
export function projectFolder(root: string): string {
  for (let dir = root; dir !== dirname(dir); dir = dirname(dir)) {
    if ([SETTINGS_FILE, 'package.json'].some((name) => existsSync(join(dir, name)))) return dir;
  }
  return root;
}
