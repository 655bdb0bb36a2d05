import { own } from '../../../checkout/ledger/by-name.js';
import type { LedgerEntry } from '../../../checkout/ledger/ledger.js';
import { grantOf, type ProductTable } from '../../../checkout/ledger/products.js';
import { termsOf } from '../../../checkout/ledger/terms.js';
import type { ProductType } from '../../../dpi/types.js';
import { deferredStart, oldPlanEnd, ownStatus, replacedAccess, subscriptionAccess } from './access.js';
import type { Chain } from './chain.js';
import { type FoundCustomer, findCustomer } from './customer.js';
import { type Fact, inSamsungOrder } from './facts.js';
import type { Receipt } from './samsung.js';
import type { Purchase } from './tables.js';
import { type PurchaseState, statesOf } from './timeline.js';
import type { GalaxyOutcome } from './types.js';

/** About half a minute. After that, a signed event and its receipt are enough, as they are without credentials. */
const STATUS_CALLS_TO_WAIT_FOR = 5;

export interface Rules {
  packageName: string;
  products: ProductTable;
  production: boolean;
  needsStatus: boolean;
  hasCustomerOf: boolean;
  usePassThrough: boolean;
  now(): number;
}

export type Evaluation = Pick<Purchase, 'unlistedItem' | 'keptItem' | 'refunded'> &
  (
    | { outcome: Exclude<GalaxyOutcome, 'applied'>; startsAt?: number }
    | ({ outcome: 'applied'; entry: LedgerEntry } & FoundCustomer)
  );

/** DPI's invoice IDs are letters and digits, so none can be this. */
export function invoiceIdOf(purchaseId: string): string {
  return `galaxy:${purchaseId}`;
}

export function purchaseIdOf({ source, invoiceId }: LedgerEntry): string | undefined {
  return source === 'galaxy-store' ? invoiceId.slice(invoiceIdOf('').length) : undefined;
}

/** The Galaxy Store does not say which items are used up or run out, so the settings do. */
export function itemTypeOf(products: ProductTable, itemId: string): ProductType {
  const { balance, amount, entitlement, phone } = own(products, itemId) ?? {};
  return phone?.type ?? ((balance || amount) && !entitlement ? 'consumable' : 'non-consumable');
}

/**
 * An item that the settings do not name unlocks its own ID, as on the TV. That is not assumed of one that was
 * used up, or where the seller describes phone items and has left this one out.
 */
function canBePlaced(products: ProductTable, itemId: string, { consumed }: Receipt): boolean {
  const settings = own(products, itemId);
  if (settings) return settings.phone?.type !== 'limited-period' || Number(settings.phone.periodMinutes) > 0;
  return !consumed && !Object.values(products ?? {}).some(({ phone }) => phone);
}

/** How many of a subscription's payments were given back, by its events and their receipts. */
function refundedPaymentsOf(purchaseId: string, { facts, purchases }: Chain): number {
  const about = facts.filter((fact) => fact.purchaseId === purchaseId);
  const notified = about
    .filter(({ name }) => name === 'ARS_REFUNDED')
    .map((fact) => fact.paymentId ?? purchaseId);
  const onReceipts = about
    .map((fact) => fact.paymentId ?? purchaseId)
    .filter((id) => purchases.get(id)?.receipt?.status === 'cancel');
  return new Set([...notified, ...onReceipts]).size;
}

function accessOf(
  state: PurchaseState,
  itemId: string,
  chain: Chain,
): Pick<LedgerEntry, 'refunded' | 'refundedPayments'> {
  const { facts, purchases } = chain;
  const { purchaseId, latestPaymentId, replaced } = state;
  const purchase = purchases.get(purchaseId) as Purchase;
  const notifiedAt = facts.find(
    (fact) => fact.name.endsWith('_REFUNDED') && (fact.paymentId ?? fact.purchaseId) === latestPaymentId,
  )?.signedAt;
  const onReceipt = purchases.get(latestPaymentId)?.receipt?.status === 'cancel';
  if (!state.subscription) return { refunded: !!notifiedAt || onReceipt };
  const access = replaced
    ? replacedAccess(oldPlanEnd(state, replaced, purchases), replaced.at)
    : subscriptionAccess(state, { notifiedAt, onReceipt }, ownStatus(purchase, itemId));
  return { ...access, refundedPayments: refundedPaymentsOf(purchaseId, chain) || undefined };
}

/** While the status call has yet to say whether a plan renewed, our failure to make it ends nobody's access. */
function withTerms(entry: LedgerEntry, { status, dueAt }: Purchase, rules: Rules): LedgerEntry {
  if (!entry.subscription) return entry;
  const terms = termsOf(entry);
  const isUnread = dueAt !== undefined && (status?.askedAt ?? 0) < (entry.endsAt ?? 0) + terms.graceMs;
  const keptUntilRead = (rules.needsStatus && entry.subscription.renews && isUnread) || undefined;
  return { ...entry, terms: { ...terms, keptUntilRead } };
}

function evaluate(state: PurchaseState, chain: Chain, rules: Rules): Evaluation {
  const { purchaseId } = state;
  const purchase = chain.purchases.get(purchaseId) as Purchase;
  const { receipt, status, heldBy } = purchase;
  if (rules.production && (state.test || receipt?.test)) return { outcome: 'test' };
  if (!receipt) return { outcome: 'waiting' };

  const itemId = state.itemId ?? receipt.itemId;
  const onReceipt = receipt.status === 'cancel';
  // The receipt of a refunded purchase may say little.
  const agrees = (said: string | undefined, ours?: string): boolean => said === ours || (onReceipt && !said);
  const isOurs = agrees(receipt.packageName, rules.packageName) && agrees(receipt.itemId, itemId);
  if (receipt.status === 'fail' || !itemId || !isOurs) return { outcome: 'refused' };

  // These hold back a new purchase, and never take away one that was delivered.
  if (!heldBy) {
    // A subscriber who changes plan is not left with neither while the status call is failing.
    const changesPlan = state.replaced || state.replaces;
    if (state.subscription && rules.needsStatus && !changesPlan && !ownStatus(purchase, itemId)) {
      if (status) return { outcome: 'refused' };
      if (purchase.attempts < STATUS_CALLS_TO_WAIT_FOR) return { outcome: 'waiting' };
    }
    const startsAt = deferredStart(state, chain.purchases);
    if (startsAt && rules.now() < startsAt) return { outcome: 'waiting', startsAt };
    const sellerMayKnow = rules.hasCustomerOf && purchase.sellerNamed === undefined;
    if (sellerMayKnow && !purchase.assignedTo) return { outcome: 'waiting' };
  }
  const { products } = rules;
  const type = state.subscription ? 'subscription' : itemTypeOf(products, itemId);
  const access = accessOf(state, itemId, chain);
  const { refunded } = access;
  // The purchase itself may have been erased with its customer, whom its refund must not bring back.
  const isOnlyRefund = chain.facts.every(({ name }) => name.endsWith('_REFUNDED'));
  if (!heldBy && refunded && isOnlyRefund) return { outcome: 'recorded' };

  const isPlaced = state.subscription || canBePlaced(products, itemId, receipt);
  const unlistedItem = state.subscription || (isPlaced && own(products, itemId)) ? undefined : itemId;
  const keptItem = type === 'non-consumable' && !unlistedItem ? itemId : undefined;
  if (!isPlaced && !heldBy) return { outcome: 'unknown-item', unlistedItem, refunded };
  const customer = findCustomer(purchaseId, chain, rules.usePassThrough);
  if (!customer) return { outcome: 'no-customer', refunded };

  const orderedAt = receipt.paidAt ?? state.startedAt;
  const periodMinutes = type === 'limited-period' ? own(products, itemId)?.phone?.periodMinutes : undefined;
  const entry: LedgerEntry = {
    invoiceId: invoiceIdOf(purchaseId),
    source: 'galaxy-store',
    itemId,
    type,
    title: receipt.title ?? itemId,
    // Left blank, a price is not shown. Half of one would mislead.
    price: (receipt.currency && receipt.price) ?? '',
    currency: (receipt.price && receipt.currency) ?? '',
    orderedAt,
    seenAt: orderedAt,
    applied: true,
    grant: grantOf(products, itemId, type),
    ...(periodMinutes && { periodMinutes, endsAt: orderedAt + periodMinutes * 60_000 }),
    ...access,
  };
  return {
    outcome: 'applied',
    entry: withTerms(entry, purchase, rules),
    unlistedItem,
    keptItem,
    ...customer,
  };
}

/** A grace period that starts again after a resubscription has the same dates, and so is stored as one event. */
function repeatedGraces({ facts, purchases }: Chain): Fact[] {
  return facts.flatMap((fact) => {
    const signedAt = purchases.get(fact.purchaseId)?.graceSignedAgain?.[fact.id];
    return signedAt ? { ...fact, signedAt } : [];
  });
}

/** What each purchase of a chain comes to, whatever the order in which its events arrived. */
export function derive(stored: Chain, rules: Rules): Map<string, Evaluation> {
  const { purchases } = stored;
  const facts = inSamsungOrder([...stored.facts, ...repeatedGraces(stored)]);
  const states = statesOf(facts, (purchaseId) => {
    const first = purchases.get(purchaseId)?.status?.firstPurchaseId;
    return first === purchaseId ? undefined : first;
  });
  return new Map(states.map((state) => [state.purchaseId, evaluate(state, { facts, purchases }, rules)]));
}
