/** A web address as people type it. */
export function shortAddress(address: string): string {
  return address.replace(/^https:\/\//i, '').replace(/^([^/]+)\/$/, '$1');
}
