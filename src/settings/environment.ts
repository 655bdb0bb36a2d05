import { statSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'dotenv';
import { readTextFile } from './text-file.js';

export type Environment = Record<string, string | undefined>;

/** A space at either end of a certificate's password is part of it. */
const EXACT = /^TIZEN_\w+_PASSWORD$/;

function withoutBlanks(env: Environment): Environment {
  const trimmed = Object.entries(env).map(([name, value]) => [
    name,
    EXACT.test(name) ? value : value?.trim(),
  ]);
  return Object.fromEntries(trimmed.filter(([, value]) => value));
}

/** The `.env` in a folder, if there is one. */
function readEnvFile(dir: string): Environment {
  const file = join(dir, '.env');
  // Python's virtual environments are often folders of this name.
  return statSync(file, { throwIfNoEntry: false })?.isFile() ? parse(readTextFile(file)) : {};
}

/** `env` wins over each folder's `.env`, and a later folder over an earlier. A blank value counts as unset. */
export function readEnvironment(env: Environment, ...dirs: string[]): Environment {
  return Object.assign({}, ...[...dirs.map(readEnvFile), env].map(withoutBlanks));
}
