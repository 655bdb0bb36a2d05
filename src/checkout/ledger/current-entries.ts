import { own } from './by-name.js';
import type { LedgerEntry } from './ledger.js';
import { entitlementNames, grantOf, type ProductTable } from './products.js';

/** Owners follow a seller who changes what a product unlocks. One that the settings no longer name stays as it was. */
export function withCurrentGrant(entry: LedgerEntry, table: ProductTable): LedgerEntry {
  const { grant, itemId, type, source, unlocks } = entry;
  if (!grant || type === 'unknown' || source === 'gift' || !own(table, itemId)) return entry;
  const { entitlement, entitlements } = grantOf(table, itemId, type, unlocks);
  // Every statement passes all entries through here, and copying a long ledger holds up the keys.
  if (entitlement === grant.entitlement && !entitlements && !grant.entitlements) return entry;
  return { ...entry, grant: { ...grant, entitlement, entitlements } };
}

/** DPI starts each pass when it is applied. One that would overlap another is moved to start at that one's end. */
function withPassesInTurn(entries: LedgerEntry[]): LedgerEntry[] {
  const startOf = ({ appliedAt, endsAt = 0, periodMinutes = 0 }: LedgerEntry): number =>
    appliedAt ?? endsAt - periodMinutes * 60_000;
  const passes = entries
    .filter(
      ({ type, endsAt, refunded, source }) =>
        type === 'limited-period' && endsAt && !refunded && source !== 'gift',
    )
    .sort((a, b) => startOf(a) - startOf(b) || (a.invoiceId < b.invoiceId ? -1 : 1));

  const coveredUntil = new Map<string, number>();
  const moved = new Map<LedgerEntry, LedgerEntry>();
  for (const pass of passes) {
    const ownEnd = pass.endsAt as number;
    const ends = entitlementNames(pass.grant).map((name): [string, number] => [
      name,
      ownEnd + Math.max(0, (coveredUntil.get(name) || 0) - startOf(pass)),
    ]);
    for (const [name, end] of ends) coveredUntil.set(name, end);
    if (ends.every(([, end]) => end === ownEnd)) continue;
    const endsAt = Math.min(...ends.map(([, end]) => end));
    const laterEnds = ends.filter(([, end]) => end > endsAt);
    // DPI's word that no time remains is about the pass's own dates.
    const ended = pass.ended && endsAt === ownEnd;
    moved.set(pass, { ...pass, endsAt, ended, laterEnds: laterEnds.length ? laterEnds : undefined });
  }
  return entries.map((entry) => moved.get(entry) || entry);
}

/** A ledger's entries as access is judged by them. The result is for reading, and is never written back. */
export function currentEntries(entries: Iterable<LedgerEntry>, table: ProductTable): LedgerEntry[] {
  return withPassesInTurn(Array.from(entries, (entry) => withCurrentGrant(entry, table)));
}
