import type { LedgerEntry, SourceTerms } from './ledger.js';

const HOUR = 3_600_000;

/** Long enough to ride out a weekend without a network, and short enough not to be worth unplugging for. */
export const RENEWAL_GRACE_MS = 72 * HOUR;

/** Safe for any store: a plan gets the usual grace, and blocks nothing once that is over. */
export const DEFAULT_TERMS: SourceTerms = {
  graceMs: RENEWAL_GRACE_MS,
  retriesPayments: false,
  offSaleMs: RENEWAL_GRACE_MS,
  cancellable: false,
};

/** DPI is asked before each sale and says when a plan is over, so only its word puts one back on sale. */
const DPI_TERMS: SourceTerms = { ...DEFAULT_TERMS, offSaleMs: Infinity, cancellable: true };

export function isFromDpi({ source }: Pick<LedgerEntry, 'source'>): boolean {
  return !source || source === 'samsung-checkout';
}

/** The terms that the rules go by: the entry's own, or else those that its source had before entries held any. */
export function termsOf(entry: LedgerEntry): SourceTerms {
  if (isFromDpi(entry)) return DPI_TERMS;
  if (entry.terms) return { ...DEFAULT_TERMS, ...entry.terms };
  if (entry.source === 'gift') return { ...DEFAULT_TERMS, fixedGrant: true };
  if (entry.source !== 'galaxy-store') return DEFAULT_TERMS;
  return {
    // The Galaxy Store keeps a plan active this long after a failed renewal, and tells nobody.
    graceMs: 24 * HOUR,
    retriesPayments: true,
    offSaleMs: entry.subscription?.status === 'active' ? RENEWAL_GRACE_MS : 0,
    cancellable: false,
  };
}
