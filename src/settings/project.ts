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

/** Reads `checkout.config.json`, or the file that `CHECKOUT_CONFIG` names. */
export function loadProject({ cwd = process.cwd(), env = process.env as Environment } = {}): Project {
  const named = readEnvironment(env, cwd).CHECKOUT_CONFIG;
  const file = resolve(cwd, named ?? 'checkout.config.json');
  if (!existsSync(file)) {
    const advice = named
      ? 'CHECKOUT_CONFIG names it.'
      : 'Create it with { "appId": "YOUR APP ID" }, or set CHECKOUT_CONFIG to your settings file.';
    throw settingsError(file, `there is no such file. ${advice}`);
  }
  const settings = parseSettings(readJsonFile(file), file);
  return { file, settings, env: readEnvironment(env, cwd, dirname(file)) };
}
