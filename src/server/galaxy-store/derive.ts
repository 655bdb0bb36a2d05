import { own } from '../../checkout/ledger/by-name.js';
import type { LedgerEntry } from '../../checkout/ledger/ledger.js';
import { grantOf, type ProductTable } from '../../checkout/ledger/products.js';
import type { ProductType } from '../../dpi/types.js';
import { subscriptionAccess } from './access.js';
import type { Chain, Purchase } from './chain.js';
import { type Fact, inSamsungOrder, type Naming } from './facts.js';
import { type Holding, holdingsOf } from './timeline.js';

export interface Rules {
  packageName: string;
  products: ProductTable;
  production: boolean;
  needsStatus: boolean;
}

export type Verdict =
  | { outcome: 'waiting' | 'refused' | 'test' | 'no-customer' }
  | { outcome: 'applied'; customerId: string; entry: LedgerEntry };

/** DPI's invoice IDs are letters and digits, so none can be this. */
export function invoiceIdOf(purchaseId: string): string {
  return `galaxy:${purchaseId}`;
}

/** The Galaxy Store does not say which items are used up, so the settings do. */
function typeOf({ subscription }: Holding, products: ProductTable, itemId: string): ProductType {
  if (subscription) return 'subscription';
  const { balance, amount, entitlement } = own(products, itemId) ?? {};
  return (balance || amount) && !entitlement ? 'consumable' : 'non-consumable';
}

/** The operator's choice, else whom Samsung names for this purchase, else for the earliest of its chain. */
function customerOf(purchaseId: string, facts: Fact[], purchases: Chain['purchases']): string | undefined {
  function named(id = ''): string | undefined {
    const namings: Naming[] = [
      ...facts.filter((fact) => fact.purchaseId === id),
      purchases.get(id)?.receipt ?? {},
    ];
    const first = (field: keyof Naming): string | undefined =>
      namings.find((naming) => naming[field])?.[field];
    return first('obfuscatedAccountId') ?? first('passThroughParam');
  }
  const chainIds = new Set(facts.flatMap((fact) => [fact.replacesId, fact.purchaseId]));
  return (
    purchases.get(purchaseId)?.assignedTo ??
    [...purchases.values()].find((purchase) => purchase.assignedTo)?.assignedTo ??
    [purchaseId, ...chainIds, ...purchases.keys()].map(named).find(Boolean)
  );
}

function judge(holding: Holding, facts: Fact[], purchases: Chain['purchases'], rules: Rules): Verdict {
  const { purchaseId, latestPaymentId } = holding;
  const { receipt, status, heldBy } = purchases.get(purchaseId) as Purchase;
  if (rules.production && (holding.test || receipt?.test)) return { outcome: 'test' };
  if (!receipt) return { outcome: 'waiting' };

  const itemId = holding.itemId ?? receipt.itemId;
  const onReceipt = receipt.status === 'cancel';
  // The receipt of a refunded purchase may say little.
  const agrees = (said: string | undefined, ours?: string): boolean => said === ours || (onReceipt && !said);
  const isOurs = agrees(receipt.packageName, rules.packageName) && agrees(receipt.itemId, itemId);
  if (receipt.status === 'fail' || !itemId || !isOurs) return { outcome: 'refused' };

  // After a change of plan, the old purchase's status may be that of the new plan.
  const ownStatus = (status?.itemId ?? itemId) === itemId ? status : undefined;
  if (holding.subscription && rules.needsStatus && !ownStatus && !heldBy && !holding.replaced) {
    return { outcome: status ? 'refused' : 'waiting' };
  }
  const customerId = customerOf(purchaseId, facts, purchases);
  if (!customerId) return { outcome: 'no-customer' };

  const notified = facts.some(
    (fact) => fact.name.endsWith('_REFUNDED') && (fact.paymentId ?? fact.purchaseId) === latestPaymentId,
  );
  const refund = { notified, onReceipt: onReceipt && latestPaymentId === purchaseId };
  const type = typeOf(holding, rules.products, itemId);
  const orderedAt = receipt.paidAt ?? holding.startedAt;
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
    ...(holding.subscription
      ? subscriptionAccess(holding, refund, ownStatus)
      : { refunded: notified || onReceipt }),
  };
  return { outcome: 'applied', customerId, entry };
}

/** What each purchase of a chain comes to. It reads no clock, and not the order of arrival. */
export function derive({ facts, purchases }: Chain, rules: Rules): Map<string, Verdict> {
  const ordered = inSamsungOrder(facts);
  const holdings = holdingsOf(ordered, (purchaseId) => {
    const first = purchases.get(purchaseId)?.status?.firstPurchaseId;
    return first === purchaseId ? undefined : first;
  });
  return new Map(holdings.map((holding) => [holding.purchaseId, judge(holding, ordered, purchases, rules)]));
}
