import { CheckoutError } from '../../base/error.js';
import { asFields, type Fields } from '../../base/fields.js';
import { isName } from './balances.js';
import type { LedgerEntry } from './ledger.js';
import { entitlementNames } from './products.js';
import { accessEnd } from './subscriptions.js';
import { DEFAULT_TERMS, termsOf } from './terms.js';
import type { OutsidePlan } from './types.js';

const MOST_PLANS = 100;
const MOST_ENTITLEMENTS = 100;
/** A longer address makes a QR code that a phone cannot read from the sofa. */
const LONGEST_URL = 500;
/** Early in 1973. A time before it was given in seconds. */
const EARLIEST_TIME = 1e11;
const LATEST_TIME = 8.64e15;
/** Stores stop retrying a charge in about two months. A plan that is overdue for longer was forgotten. */
const LONGEST_RETRY_MS = 60 * 86_400_000;

/** Who told us of a set of plans. Each store's plans are replaced as a whole. */
export interface OutsideStore {
  source: 'outside' | 'stripe';
  store: string;
}

/** What could be made out of a plan that was refused. */
export interface UnreadPlan {
  id?: string;
  entitlements?: string[];
  error: CheckoutError;
}

export interface OutsidePlansRead {
  plans: OutsidePlan[];
  unread: UnreadPlan[];
  /** One `invalid-outside-plan` for each wrong field. */
  problems: CheckoutError[];
}

const isText = (value: unknown): value is string => isName(value) && (value as string).trim() !== '';
const isNames = (value: unknown): value is string[] =>
  Array.isArray(value) && value.length > 0 && value.length <= MOST_ENTITLEMENTS && value.every(isText);
const isTime = (value: unknown): boolean =>
  typeof value === 'number' && value >= EARLIEST_TIME && value <= LATEST_TIME;
const isWebAddress = (value: unknown): boolean =>
  typeof value === 'string' &&
  value.length <= LONGEST_URL &&
  /^(https?:\/\/[\w-]|[\w-]+(\.[\w-]+)+(\/|$))\S*$/i.test(value);
const orAbsent =
  (check: (value: unknown) => boolean) =>
  (value: unknown): boolean =>
    value === undefined || value === null || value === '' || check(value);

const TEXT = 'text of 1 to 200 characters';
const FIELDS: [name: keyof OutsidePlan, check: (value: unknown) => boolean, expected: string][] = [
  ['id', isText, TEXT],
  ['entitlements', isNames, `a list of 1 to ${MOST_ENTITLEMENTS} names`],
  ['billedBy', isText, TEXT],
  ['renews', (value) => typeof value === 'boolean', 'true or false'],
  ['endsAt', (value) => (value ?? undefined) === undefined || isTime(value), 'milliseconds since 1970'],
  ['title', orAbsent(isText), TEXT],
  ['manageUrl', orAbsent(isWebAddress), `a web address of up to ${LONGEST_URL} characters`],
];
/** A mistake in these is reported, and costs the viewer no access. */
const ONLY_SHOWN = ['title', 'manageUrl'];

function invalid(what: string, expected: string): CheckoutError {
  return new CheckoutError('invalid-outside-plan', `${what} must be ${expected}.`);
}

function planOf(fields: Fields, wrong: string[]): OutsidePlan {
  const plan = fields as unknown as OutsidePlan;
  return {
    id: plan.id,
    entitlements: Array.from(new Set(plan.entitlements)),
    billedBy: plan.billedBy,
    renews: plan.renews,
    endsAt: plan.endsAt || undefined,
    title: (!wrong.includes('title') && plan.title) || undefined,
    manageUrl: (!wrong.includes('manageUrl') && plan.manageUrl) || undefined,
  };
}

/**
 * Checks a seller's list of plans, which errors call `name`. A malformed plan hides no other.
 * It throws only for what is no list at all.
 */
export function readOutsidePlans(list: unknown, name: string): OutsidePlansRead {
  if (!Array.isArray(list) || list.length > MOST_PLANS) {
    throw invalid(name, `a list of up to ${MOST_PLANS} plans, or [] for none`);
  }
  const read: OutsidePlansRead = { plans: [], unread: [], problems: [] };
  Array.from(list).forEach((value, index) => {
    const fields = asFields(value);
    const mistakes = fields ? FIELDS.filter(([field, check]) => !check(fields[field])) : [];
    const wrong = mistakes.map(([field]) => field);
    const repeated = read.plans.some(({ id }) => id === fields?.id);
    const problemsBefore = read.problems.length;

    if (!fields) read.problems.push(invalid(`${name}[${index}]`, 'an object'));
    if (repeated) read.problems.push(invalid(`${name}[${index}].id`, "different from every other plan's"));
    for (const [field, , expected] of mistakes) {
      read.problems.push(invalid(`${name}[${index}].${field}`, expected));
    }
    if (fields && !repeated && wrong.every((field) => ONLY_SHOWN.includes(field))) {
      read.plans.push(planOf(fields, wrong));
    } else {
      const { id, entitlements } = fields || {};
      read.unread.push({
        error: read.problems[problemsBefore] as CheckoutError,
        id: isText(id) ? id : undefined,
        entitlements: isNames(entitlements) ? entitlements : undefined,
      });
    }
  });
  return read;
}

/** A plan as a ledger holds it. `known` is its earlier entry. No ID from Samsung has a colon. */
export function outsideEntry(
  plan: OutsidePlan,
  { source, store }: OutsideStore,
  now: number,
  known?: LedgerEntry,
): LedgerEntry {
  const { id, entitlements, billedBy, manageUrl, renews, endsAt } = plan;
  const invoiceId = `${source}:${source === store ? '' : `${store.replace(/[%:]/g, encodeURIComponent)}:`}${id}`;
  return {
    invoiceId,
    source,
    outside: { store, id },
    itemId: invoiceId,
    title: plan.title || billedBy,
    type: renews || endsAt ? 'subscription' : 'non-consumable',
    price: '',
    currency: '',
    orderedAt: known?.orderedAt ?? now,
    seenAt: known?.seenAt ?? now,
    applied: true,
    refunded: false,
    endsAt,
    subscription: { status: renews || !endsAt ? 'active' : 'cancelled-by-buyer', renews },
    grant: { entitlement: entitlements[0], entitlements: entitlements.length > 1 ? entitlements : undefined },
    terms: { ...DEFAULT_TERMS, fixedGrant: true, billedBy, manageUrl },
  };
}

/** A store that has just said that an overdue plan renews may still be retrying its charge. */
export function withRetryHold(entry: LedgerEntry, now: number): LedgerEntry {
  if (!entry.subscription?.renews || now < accessEnd(entry)) return entry;
  return { ...entry, terms: { ...termsOf(entry), offSaleMs: LONGEST_RETRY_MS } };
}

/** The entry of a plan that its store no longer lists. */
export function endedOutsideEntry(entry: LedgerEntry, now: number): LedgerEntry {
  return {
    ...entry,
    ended: true,
    endsAt: Math.min(entry.endsAt || now, now),
    subscription: { status: 'expired', renews: false },
  };
}

/**
 * The entries to write so that a store's plans are those that were read. One that is missing from the list
 * ends, and one that could not be read stays as it was.
 */
export function outsideEntries(
  { plans, unread = [] }: { plans: OutsidePlan[]; unread?: UnreadPlan[] },
  from: OutsideStore,
  ledgerEntries: Iterable<LedgerEntry>,
  now: number,
): LedgerEntry[] {
  const known = new Map<string | undefined, LedgerEntry>();
  for (const entry of ledgerEntries) {
    if (entry.source === from.source && entry.outside?.store === from.store)
      known.set(entry.outside.id, entry);
  }
  const mayBeListed = (id?: string): boolean =>
    plans.some((plan) => plan.id === id) || unread.some((plan) => !plan.id || plan.id === id);
  const missing = Array.from(known.values()).filter(
    (entry) => !entry.ended && !mayBeListed(entry.outside?.id),
  );
  return plans
    .map((plan) => outsideEntry(plan, from, now, known.get(plan.id)))
    .concat(missing.map((entry) => endedOutsideEntry(entry, now)));
}

function isSamePlan(a: LedgerEntry, b: LedgerEntry): boolean {
  if (a.outside?.id === b.outside?.id) return true;
  const names = entitlementNames(b.grant);
  return (
    a.terms?.billedBy === b.terms?.billedBy && entitlementNames(a.grant).some((name) => names.includes(name))
  );
}

/**
 * A ledger's entries with the plans that the app told of. The server may know of a plan too, under another ID,
 * and that is no second bill: where one copy says all that the other does, only it is kept.
 */
export function withAppsPlans(entries: LedgerEntry[], fromApp: LedgerEntry[]): LedgerEntry[] {
  if (!fromApp.length) return entries;
  const covers = (a: LedgerEntry, b: LedgerEntry): boolean =>
    isSamePlan(a, b) &&
    accessEnd(a) >= accessEnd(b) &&
    !a.ended &&
    entitlementNames(b.grant).every((name) => entitlementNames(a.grant).includes(name));
  const kept = entries.filter((entry) => !entry.outside || !fromApp.some((plan) => covers(plan, entry)));
  const fromServer = kept.filter((entry) => entry.outside);
  return kept.concat(fromApp.filter((plan) => !fromServer.some((entry) => covers(entry, plan))));
}
