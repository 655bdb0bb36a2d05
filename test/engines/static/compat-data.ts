import { createRequire } from 'node:module';

/** MDN's compatibility data. */
export const compat = createRequire(import.meta.url)('@mdn/browser-compat-data');

/** Tizen 4.0. */
export const FLOOR = 56;

/** Whether the floor has a feature, with the given prefix or none. Unknown when MDN does not list it. */
export function isSupported(feature, prefix?: string): boolean | undefined {
  if (!feature?.__compat) return undefined;
  const version = (text) => Number.parseFloat(String(text).replace('≤', ''));
  return [feature.__compat.support.chrome].flat().some((range) => {
    if (range.flags || range.alternative_name || range.prefix !== prefix) return false;
    // "≤79" says only that nobody has looked further back.
    const added = String(range.version_added).startsWith('≤') || version(range.version_added) <= FLOOR;
    return added && !(version(range.version_removed) <= FLOOR);
  });
}

/** The entries under a feature, without MDN's own notes. */
export function children(feature): [string, object][] {
  return Object.entries(feature ?? {}).filter(([name]) => name !== '__compat');
}
