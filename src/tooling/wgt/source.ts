import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { readEnvironment } from '../../settings/environment.js';
import { loadProject, type Project, SETTINGS_FILE } from '../../settings/project.js';
import { UsageError } from '../error.js';

export const APP_OPTION = { app: { type: 'string' } } as const;

export const APP_HELP = '  --app DIR        Your own built app, in place of the ready-made store';

/** The seller's own app. With a config.xml of its own, it needs no settings. */
export interface AppSource extends Pick<Project, 'file' | 'env'>, Partial<Pick<Project, 'settings'>> {
  appDir: string;
}

/** What a package is made from. */
export type Source = AppSource | (Project & { appDir?: undefined });

export function loadSource(appDir: string | undefined): Source {
  if (appDir === undefined) return loadProject();
  if (!appDir.trim()) throw new UsageError('--app must name the folder of your built app, such as dist.');
  const env = readEnvironment(process.env, process.cwd());
  const file = resolve(SETTINGS_FILE);
  return { ...(env.CHECKOUT_CONFIG || existsSync(file) ? loadProject() : { file, env }), appDir };
}
