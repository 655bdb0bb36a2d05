import { entitlementNames } from '../../../checkout/ledger/products.js';
import { givesAccess } from '../../../checkout/ledger/subscriptions.js';
import type { Entitlement } from '../../../checkout/ledger/types.js';
import {
  type Account,
  billingOf,
  canCancel,
  distinctTitleOf,
  isCharging,
  isGift,
  type Purchase,
  priceOf,
  titleOf,
} from './account.js';
import type { ExplainedAccess, ExplainedPurchase } from './types.js';

type Standing = [state: ExplainedPurchase['state'], status: string, period?: string];

function standingOf(purchase: Purchase, { now, day }: Account): Standing {
  const { status, subscription, endsAt, transfer, grant, trialEndsAt } = purchase;
  const charging = isCharging(purchase, now);
  if (status === 'refunded') return ['over', isGift(purchase) ? 'Taken back' : 'Refunded'];
  if (transfer === 'out') return ['over', 'Transferred', charging ? 'Still charged to this account' : ''];
  if (status === 'held') return ['waiting', 'Held'];
  if (status === 'pending') return ['waiting', grant ? 'Not started' : 'Not delivered'];
  if (grant?.credit && !grant.entitlement)
    return ['over', 'Delivered', `Added ${grant.credit.amount} ${grant.credit.balance}`];

  const running = givesAccess(purchase, now);
  const [runs, ran] = trialEndsAt ? ['Free trial until', 'Free trial ended on'] : ['Runs until', 'Ran until'];
  const until = endsAt ? `${endsAt > now ? runs : ran} ${day(endsAt)}` : '';
  if (subscription?.status === 'payment-failed')
    return [running || charging ? 'waiting' : 'over', 'Payment failed', until];
  if (!running)
    return charging
      ? ['waiting', 'Renewal overdue', until]
      : ['over', 'Ended', endsAt && endsAt <= now ? until : ''];
  if (!endsAt)
    return ['running', charging ? 'Renews' : isGift(purchase) ? 'Gift' : 'Owned', charging ? '' : 'For good'];
  if (endsAt <= now) return ['waiting', 'In grace', `Was due to renew on ${day(endsAt)}`];
  if (charging && trialEndsAt) return ['running', 'Free trial', `First charge on ${day(endsAt)}`];
  if (charging) return ['running', 'Renews', `Renews on ${day(endsAt)}`];
  return ['running', subscription ? 'Will not renew' : isGift(purchase) ? 'Gift' : 'Running', until];
}

/** `transfer` has the last word. An outside plan follows its own store's records, and a gift is simply given again. */
function isMovable(purchase: Purchase, now: number): boolean {
  const { type, source, transfer, grant, replacedBy } = purchase;
  if (!grant || replacedBy || source === 'outside' || isGift(purchase) || transfer === 'out') return false;
  const lasting = type === 'subscription' || type === 'non-consumable';
  return lasting && (givesAccess(purchase, now) || isCharging(purchase, now));
}

export function explainPurchase(purchase: Purchase, account: Account): ExplainedPurchase {
  const { invoiceId, orderedAt, endsAt, trialEndsAt, grant, heldFor = [] } = purchase;
  const [state, status, period = ''] = standingOf(purchase, account);
  const mayCharge = isCharging(purchase, account.now);
  return {
    invoiceId,
    title: titleOf(purchase),
    price: priceOf(purchase),
    orderedAt,
    state,
    status,
    period,
    ...billingOf(purchase),
    entitlements: entitlementNames(grant),
    endsAt,
    trialEndsAt,
    mayCharge,
    canCancel: canCancel(purchase, account.now),
    canTransfer: isMovable(purchase, account.now),
    heldFor: purchase.status === 'held' ? heldFor : undefined,
  };
}

export function explainAccess(entitlement: Entitlement, { now, day, purchases }: Account): ExplainedAccess {
  const { name, endsAt, inGrace, subscription, source, title, productId } = entitlement;
  const givers = purchases.filter(
    (one) => givesAccess(one, now) && entitlementNames(one.grant).includes(name),
  );
  const giver = givers.find(({ invoiceId }) => invoiceId === entitlement.invoiceId);
  let length = subscription?.renews ? 'for as long as it renews' : 'for good';
  if (inGrace) length = 'while its renewal is checked';
  else if (endsAt) length = `${subscription?.renews ? 'which renews on' : 'until'} ${day(endsAt)}`;
  return {
    entitlement: name,
    text: `${source === 'gift' ? 'A gift' : `From ${giver ? distinctTitleOf(giver) : title || productId}`}, ${length}`,
    gifted: givers.some(isGift),
    paid: !givers.every(isGift),
  };
}
