import { own } from '../../../checkout/ledger/by-name.js';
import type { LedgerEntry } from '../../../checkout/ledger/ledger.js';
import { grantOf, type ProductTable } from '../../../checkout/ledger/products.js';
import type { ProductType } from '../../../dpi/types.js';
import { deferredStart, oldPlanEnd, ownStatus, replacedAccess, subscriptionAccess } from './access.js';
import type { Chain, Purchase } from './chain.js';
import { type FoundCustomer, findCustomer } from './customer.js';
import { type Fact, inSamsungOrder } from './facts.js';
import { type PurchaseState, statesOf } from './timeline.js';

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

export type Evaluation =
  | { outcome: 'waiting' | 'refused' | 'test' | 'no-customer'; startsAt?: number }
  | ({ outcome: 'applied'; entry: LedgerEntry } & FoundCustomer);

/** DPI's invoice IDs are letters and digits, so none can be this. */
export function invoiceIdOf(purchaseId: string): string {
  return `galaxy:${purchaseId}`;
}

/** The Galaxy Store does not say which items are used up, so the settings do. */
function typeOf({ subscription }: PurchaseState, products: ProductTable, itemId: string): ProductType {
  if (subscription) return 'subscription';
  const { balance, amount, entitlement } = own(products, itemId) ?? {};
  return (balance || amount) && !entitlement ? 'consumable' : 'non-consumable';
}

function accessOf(
  state: PurchaseState,
  itemId: string,
  { facts, purchases }: Chain,
): Pick<LedgerEntry, 'refunded'> {
  const { purchaseId, latestPaymentId, replaced } = state;
  const purchase = purchases.get(purchaseId) as Purchase;
  const notifiedAt = facts.find(
    (fact) => fact.name.endsWith('_REFUNDED') && (fact.paymentId ?? fact.purchaseId) === latestPaymentId,
  )?.signedAt;
  const onReceipt = purchase.receipt?.status === 'cancel' && latestPaymentId === purchaseId;
  if (!state.subscription) return { refunded: !!notifiedAt || onReceipt };
  if (replaced) return replacedAccess(oldPlanEnd(state, replaced, purchases), replaced.at);
  return subscriptionAccess(state, { notifiedAt, onReceipt }, ownStatus(purchase, itemId));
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
  const customer = findCustomer(purchaseId, chain, rules.usePassThrough);
  if (!customer) return { outcome: 'no-customer' };

  const type = typeOf(state, rules.products, itemId);
  const orderedAt = receipt.paidAt ?? state.startedAt;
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
    grant: grantOf(rules.products, itemId, type),
    ...accessOf(state, itemId, chain),
  };
  return { outcome: 'applied', entry, ...customer };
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
