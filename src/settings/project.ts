import { existsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { type Environment, readEnvironment } from './environment.js';
import { settingsError } from './error.js';
import { readJsonFile } from './json-file.js';
import { parseSettings, type Settings } from './schema.js';

/** A seller's checked settings, with the variables that go with them. */
export interface Project {
  /** The settings file. `public/` is beside it. */
  file: string;
  settings: Settings;
  /** The environment over `.env`, without blank values. */
  env: Environment;
}

export const SETTINGS_FILE = 'checkout.config.json';

/** A file that a variable names: in the working folder, or else beside the settings. */
export function findNamedFile(settingsFile: string, named: string): string | undefined {
  return [resolve(named), resolve(dirname(settingsFile), named)].find(existsSync);
}

interface Place {
  cwd?: string;
  env?: Environment;
  /** The settings file to read where the folder has none, and none is named. */
  fallback?: string;
}

/** Reads `checkout.config.json`, or the file that `CHECKOUT_CONFIG` names. */
export function loadProject({ cwd = process.cwd(), env = process.env, fallback }: Place = {}): Project {
  const named = readEnvironment(env, cwd).CHECKOUT_CONFIG;
  const file = resolve(cwd, named ?? SETTINGS_FILE);
  const source = existsSync(file) ? file : !named && fallback;
  if (!source) {
    const advice = named
      ? 'CHECKOUT_CONFIG names it.'
      : 'Write one with `npx tizen-checkout init`, or set CHECKOUT_CONFIG to your settings file.';
    throw settingsError(file, `there is no such file. ${advice}`);
  }
  const settings = parseSettings(readJsonFile(source), source);
  return { file, settings, env: readEnvironment(env, cwd, dirname(file)) };
}
