import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { CheckoutError } from '../../../base/error.js';
import type { Dialect } from './migrate.js';

export function dialectOf(url: string): Dialect {
  if (/^postgres(ql)?:\/\//i.test(url)) return 'postgres';
  if (/^file:./.test(url)) return 'sqlite';
  throw new CheckoutError('invalid-settings', 'The database URL must be file:PATH or postgres://….');
}

/** Takes `file:PATH` and `file:///PATH`. */
export function sqlitePath(url: string): string {
  return url.startsWith('file:///') ? fileURLToPath(url) : resolve(url.slice('file:'.length));
}

/** Which database a URL names, without the password, which may be in its query too. */
export function describeDatabase(url: string): string {
  if (dialectOf(url) === 'sqlite') return sqlitePath(url);
  if (!URL.canParse(url)) return 'Postgres';
  const { host, pathname } = new URL(url);
  return `postgres://${host}${pathname}`;
}
