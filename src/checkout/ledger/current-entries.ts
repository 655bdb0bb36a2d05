import { own } from './by-name.js';
import type { LedgerEntry } from './ledger.js';
import { entitlementNames, grantOf, type ProductTable } from './products.js';
import { accessEnd, renewalDueAt } from './subscriptions.js';
import { isFromDpi, RENEWAL_GRACE_MS, termsOf } from './terms.js';

/** How long past its due time a server keeps a renewing plan while it cannot read its store. */
const OUTAGE_GRACE_MS = 30 * 24 * 3_600_000;

/** Owners follow a seller who changes what a product unlocks. One that the settings no longer name stays as it was. */
export function withCurrentGrant(entry: LedgerEntry, table: ProductTable): LedgerEntry {
  const { grant, itemId, type, unlocks } = entry;
  const settings = own(table, itemId);
  if (!grant || type === 'unknown' || !settings || termsOf(entry).fixedGrant) return entry;
  if (type === 'consumable' && !grant.entitlement && !settings.entitlement) return entry;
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
      (entry) =>
        entry.type === 'limited-period' && entry.endsAt && !entry.refunded && !termsOf(entry).fixedGrant,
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
  return withPassesInTurn(
    Array.from(entries, (entry) =>
      entry.transfer === 'out' ? { ...entry, grant: {} } : withCurrentGrant(entry, table),
    ),
  );
}

function withUnreadGrace(entry: LedgerEntry, now: number): LedgerEntry {
  const { endsAt = now, terms } = entry;
  if (!terms?.keptUntilRead || now <= endsAt) return entry;
  return { ...entry, terms: { ...terms, graceMs: Math.min(now - endsAt + terms.graceMs, OUTAGE_GRACE_MS) } };
}

/**
 * A server's outage ends nobody's access: a renewing plan stays in grace until its store has been read after the
 * usual grace. A TV that cannot reach the server gets only the usual grace from `now`. With a `now` of Infinity,
 * `accessEnd` gives the last moment.
 */
export function withOutageGrace(entry: LedgerEntry, syncedAt: number, now: number): LedgerEntry {
  if (!entry.subscription?.renews) return entry;
  if (!isFromDpi(entry)) return withUnreadGrace(entry, now);
  const [dueAt, usualEnd] = [renewalDueAt(entry), accessEnd(entry)];
  if (syncedAt >= usualEnd || now < (syncedAt < dueAt ? dueAt : usualEnd)) return entry;
  const knownUntil = usualEnd - RENEWAL_GRACE_MS;
  const latest = knownUntil + OUTAGE_GRACE_MS - RENEWAL_GRACE_MS;
  return { ...entry, activeAt: Math.max(knownUntil, Math.min(now, latest)) };
}
