import type { TimelineItem } from '../../core/customers/types.js';
import {
  type Account,
  distinctTitleOf,
  isGift,
  type Purchase,
  priceOf,
  titleOf,
  type WholeRecord,
} from './account.js';
import type { HistoryLine } from './types.js';

/** A type that is missing here is shown as it is. */
const LABELS: Record<string, string> = {
  'purchase.paid': 'Bought',
  'purchase.transferred': 'Changed owner',
  'entitlement.started': 'Access began',
  'purchase.delivered': 'Delivered',
  'purchase.refunded': 'Refunded',
  'subscription.renewed': 'Renewed',
  'subscription.cancelled': 'Stopped renewing',
  'subscription.payment_failed': 'Payment failed',
  'subscription.overlapping': 'Billed twice',
  'entitlement.ended': 'Access ended',
  'order.no_invoice': 'No invoice',
  spend: 'Spent',
  grant: 'Given',
  revoke: 'Taken back',
  refresh: 'Refreshed',
  cancel: 'Asked to cancel',
  transfer: 'Transferred',
  settle: 'Settled',
  'stripe-assign': 'Assigned a Stripe subscription',
  resend: 'Resent an event',
  'galaxy-assign': 'Assigned a phone purchase',
  'outside-plans': 'Outside plans updated',
};
const ISO_TIME = /\d{4}-\d\d-\d\dT\d\d:\d\d:\d\dZ/g;

const joined = (...parts: (string | undefined)[]): string => [...new Set(parts)].filter(Boolean).join(': ');
const isGiving = (action: string): boolean => action === 'grant' || action === 'revoke';

/** With the purchase's title for its ID, and days for times. */
function plainText(
  { at, type, text }: TimelineItem,
  purchase: Purchase | undefined,
  { day, orders }: Account,
): string {
  if (purchase && type === 'purchase.paid')
    return [distinctTitleOf(purchase), purchase.trialEndsAt ? '' : priceOf(purchase)]
      .filter(Boolean)
      .join(', ');
  const dated = text.replace(ISO_TIME, (time) => day(Date.parse(time)));
  const subject = type === 'order.no_invoice' ? orders.find(({ placedAt }) => placedAt === at) : purchase;
  if (!subject) return dated;
  const { itemId } = subject;
  let title = titleOf(subject);
  if (purchase) title = isGift(purchase) ? 'a gift' : distinctTitleOf(purchase);
  if (dated.endsWith(`, from ${itemId}`)) return dated.slice(0, -itemId.length) + title;
  return dated.startsWith(itemId) ? title + dated.slice(itemId.length) : dated;
}

/** The customer's timeline in an agent's words, with what operators did. The newest first. */
export function historyOf(
  { timeline, audit = [], adjustments = [] }: WholeRecord,
  account: Account,
): HistoryLine[] {
  const byInvoice = new Map(account.purchases.map((purchase) => [purchase.invoiceId, purchase]));

  const calls = audit
    .filter(({ operation }) => !isGiving(operation))
    .reverse()
    .map(({ at, operation, actor, reason, details, customerId }): HistoryLine => {
      const purchase = byInvoice.get(String(details.invoiceId));
      const { toCustomerId: to } = details;
      const where = to === undefined ? '' : ` to ${to === customerId ? 'this account' : to}`;
      return {
        at,
        label: LABELS[operation] ?? operation,
        text: joined(purchase && distinctTitleOf(purchase) + where, reason),
        by: actor,
      };
    });
  // A gift may be older than the audit log.
  const gifts = adjustments.map(
    ({ at, action, requestId, entitlement, endsAt, amount, balance, note }): HistoryLine => {
      const call = audit.find(
        ({ operation, details }) => operation === action && details.requestId === requestId,
      );
      const what = entitlement
        ? entitlement + (endsAt ? ` until ${account.day(endsAt)}` : '')
        : `${amount} ${balance}`;
      return { at, label: LABELS[action] ?? action, text: joined(what, call?.reason, note), by: call?.actor };
    },
  );
  const others = timeline.flatMap((item): HistoryLine[] => {
    const { at, type, invoiceId = '' } = item;
    const purchase = byInvoice.get(invoiceId);
    if (isGiving(type) || (purchase && isGift(purchase) && type !== 'entitlement.ended')) return [];
    const label = type === 'purchase.paid' && purchase?.trialEndsAt ? 'Began a free trial' : LABELS[type];
    return [{ at, label: label ?? type, text: plainText(item, purchase, account) }];
  });
  // A call comes before what it caused in the same moment.
  return [...calls, ...gifts, ...others].sort((a, b) => a.at - b.at).reverse();
}
