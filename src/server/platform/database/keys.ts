import { createHash } from 'node:crypto';

/** Several of these must fit in one entry of a Postgres index, which holds 2,704 bytes. */
const MAX_KEY_LENGTH = 256;

/** Any text as a key column can hold it: NUL and lone surrogates are escaped, and no two texts share a key. */
export function keyOf(text: string): string {
  const escaped = JSON.stringify(text).slice(1, -1);
  if (escaped.length <= MAX_KEY_LENGTH) return escaped;
  // JSON has no `\#`, so this is no other text's escape.
  return `\\#${createHash('sha256').update(escaped).digest('hex')}`;
}

/** `APP/ZONE`. Servers that share a database each keep to the rows with their own. */
export function tenantKey({ appId, zone }: { appId: string; zone: string }): string {
  return `${appId}/${zone}`;
}
