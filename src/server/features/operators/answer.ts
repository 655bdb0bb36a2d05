import type { Order } from '../../../checkout/ledger/ledger.js';
import { awaitsInvoice } from '../../../checkout/ledger/orders.js';
import { entitlementNames } from '../../../checkout/ledger/products.js';
import { accessEnd, givesAccess, subscriptionsOf } from '../../../checkout/ledger/subscriptions.js';
import {
  type Account,
  billingOf,
  canCancel,
  distinctTitleOf,
  isCharging,
  isGift,
  listOf,
  type Purchase,
  priceOf,
  RECENT_MS,
  titleAndStoreOf,
  titleOf,
} from './account.js';
import type { Answer, Finding, Overview } from './types.js';

/** What the answer needs to know beside the purchases. */
interface Circumstances {
  entitlements: string[];
  customerCode: string;
  dpi: Overview['dpi']['state'];
  hasFailedEvents: boolean;
}

/** An answer is read aloud, so it names only a few of each kind. */
const MOST_OF_A_KIND = 3;

const SEARCH_THE_RECEIPT = 'Search for the invoice or order number on their receipt.';

const problem = (text: string, advice: string): Finding => ({ level: 'problem', text, advice });
const note = (text: string, advice: string): Finding => ({ level: 'note', text, advice });
const namesOf = ({ grant }: Purchase): string[] => entitlementNames(grant);

/** By its store, since two plans may have one title. */
function howToStop(plan: Purchase, now: number): string {
  return `A plan from ${billingOf(plan).billedBy} can be cancelled ${canCancel(plan, now) ? 'below' : 'only there'}.`;
}

function doubleCharges({ purchases, now }: Account): Finding[] {
  const overlapping = subscriptionsOf(purchases, now).filter(({ overlaps }) => overlaps);
  const twice = purchases.filter((one) => overlapping.some(({ invoiceId }) => invoiceId === one.invoiceId));
  const findings: Finding[] = [];
  if (twice.length) {
    findings.push(
      problem(
        `${listOf(twice.map(titleAndStoreOf))} each renew, and give the same access.`,
        `Ask which they want to keep. ${[...new Set(twice.map((plan) => howToStop(plan, now)))].join(' ')} A refund is a separate step, at the store that billed.`,
      ),
    );
  }

  const kept = purchases.filter(
    (one) => givesAccess(one, now) && accessEnd(one) === Infinity && !one.subscription && !isGift(one),
  );
  const keptNames = new Set(kept.flatMap(namesOf));
  for (const plan of purchases.filter((one) => isCharging(one, now))) {
    const names = namesOf(plan);
    if (plan.replacedBy) {
      findings.push(
        problem(
          `${titleAndStoreOf(plan)} was replaced by a newer plan, and is not cancelled yet.`,
          'The server keeps trying. Refresh to try now.',
        ),
      );
    } else if (names.length && names.every((name) => keptNames.has(name))) {
      findings.push(
        problem(
          `${titleAndStoreOf(plan)} goes on charging for what they own for good.`,
          howToStop(plan, now),
        ),
      );
    }
  }
  const latest = new Map<string, Purchase>();
  for (const one of kept.filter(({ type }) => type === 'non-consumable')) {
    const again = latest.get(one.itemId);
    latest.set(one.itemId, one);
    if (again) {
      findings.push(
        problem(
          `They paid twice for ${titleOf(one)}.`,
          `Have ${again.invoiceId} refunded. ${billingOf(again).refunds} They keep the other.`,
        ),
      );
    }
  }
  return findings;
}

function undelivered(purchase: Purchase, { day }: Account): Finding {
  const paid = `They paid for ${titleOf(purchase)} on ${day(purchase.orderedAt)}`;
  if (purchase.status === 'held') {
    return problem(
      `${paid}, but the server cannot tell which title it was for.`,
      'Ask which they chose, and settle it below.',
    );
  }
  if (purchase.type === 'limited-period') {
    return problem(
      `${paid}, and it has not started.`,
      'It starts when they next open the app on the TV, so none of its time is lost.',
    );
  }
  return problem(
    `${paid}, but Samsung has not confirmed it.`,
    "Refresh, which says why. If it stays so, give them access for a few days, and look the invoice up in Samsung's DPI portal.",
  );
}

function unlisted(order: Order, { day }: Account): Finding {
  const invoice = order.reportedInvoiceId ? `invoice ${order.reportedInvoiceId}` : 'the payment';
  return problem(
    `Their TV reported paying ${priceOf(order)} for ${titleOf(order)} on ${day(order.placedAt)}, but Samsung does not list it.`,
    `Refresh. If it is still missing, look for ${invoice} in Samsung's DPI portal: a TV's word is no proof. ` +
      'It is delivered by itself if it turns up, and you can give them access until then.',
  );
}

/** Their latest try, if nothing came of it or after it. */
function unpaidOrder({ orders, purchases, now, day }: Account): Finding[] {
  const [order] = [...orders].sort((a, b) => b.placedAt - a.placedAt);
  if (!order || order.invoiceId || order.outcome === 'paid' || now - order.placedAt > RECENT_MS) return [];
  if (purchases.some((one) => !isGift(one) && one.seenAt >= order.placedAt)) return [];
  const ending = {
    open: 'their TV never said how it ended',
    failed: 'the payment failed',
    cancelled: 'left without paying',
  };
  return [
    note(
      `They began to buy ${titleOf(order)} on ${day(order.placedAt)}, but ${ending[order.outcome]}.`,
      'Samsung lists no payment for it. Refresh to be sure; then they can try again.',
    ),
  ];
}

/** Why a purchase gives nothing any more. */
function loss(purchase: Purchase, { now, day }: Account): Finding {
  const { refunded, subscription, endsAt } = purchase;
  const title = distinctTitleOf(purchase);
  const on = endsAt && endsAt <= now ? ` on ${day(endsAt)}` : '';
  const { billedBy } = billingOf(purchase);
  const again = `They can ${subscription ? 'subscribe' : 'buy it'} again on the TV.`;
  if (isGift(purchase)) {
    return note(
      `Their gift of ${listOf(namesOf(purchase))} ${refunded ? 'was taken back' : `ended${on}`}.`,
      'The timeline says who gave it, and why.',
    );
  }
  if (refunded) return note(`${title} was refunded, which ended it.`, again);
  if (subscription?.status === 'payment-failed') {
    const retried = isCharging(purchase, now) ? 'It comes back if a later try succeeds.' : again;
    return problem(
      `${title} ended${on}, because a payment failed.`,
      `Ask them to check their payment method with ${billedBy}. ${retried}`,
    );
  }
  if (isCharging(purchase, now)) {
    return problem(
      `${title} was due to renew${on}, and ${billedBy} has told of no renewal.`,
      `Refresh. If nothing changes, check with ${billedBy} whether they were charged.`,
    );
  }
  return note(
    subscription?.status.startsWith('cancelled')
      ? `${title} was cancelled, and ended${on}.`
      : `${title} ended${on}.`,
    again,
  );
}

/** For each entitlement that they had and lack now, the purchase that gave it last. */
function losses(account: Account, entitlements: string[]): Finding[] {
  const { purchases, now } = account;
  const explained = new Set(entitlements);
  const findings: Finding[] = [];
  for (const purchase of purchases) {
    const names = namesOf(purchase);
    if (names.every((name) => explained.has(name))) continue;
    for (const name of names) explained.add(name);
    const waits = purchase.status === 'pending' || purchase.status === 'held';
    const isOld = entitlements.length > 0 && now - (purchase.endsAt ?? purchase.orderedAt) > RECENT_MS;
    if (!waits && !isOld) findings.push(loss(purchase, account));
  }
  return findings;
}

function transferred(purchase: Purchase, { now }: Account): Finding {
  const charge = isCharging(purchase, now) ? 'Whoever paid is still the one charged. ' : '';
  const finding =
    purchase.transfer === 'out'
      ? note(
          `${titleOf(purchase)} was transferred to another account.`,
          `${charge}They can watch with that account, or you can transfer it back from its page.`,
        )
      : note(
          `${titleOf(purchase)} was transferred here from another account.`,
          `${charge}A refund is made under that account.`,
        );
  return { ...finding, otherCustomerId: purchase.otherCustomerId };
}

function lateRenewal(plan: Purchase, { day }: Account): Finding {
  return note(
    `${titleOf(plan)} was due to renew on ${day(plan.endsAt ?? 0)}, and ${billingOf(plan).billedBy} has not confirmed it yet.`,
    'They keep their access while it is checked.',
  );
}

function outages({ dpi, hasFailedEvents }: Circumstances): Finding[] {
  const findings: Finding[] = [];
  if (dpi === 'failing' || dpi === 'refusing-key') {
    findings.push(
      problem(
        'The server cannot read Samsung now, so a recent payment may be missing here.',
        'It is delivered once Samsung can be read. You can give them access until then.',
      ),
    );
  }
  if (hasFailedEvents) {
    findings.push(
      problem(
        'Your back end missed news of this customer, so it may disagree with this page.',
        'Resend the failed events below.',
      ),
    );
  }
  return findings;
}

/** What is left to try when this account explains nothing: the viewer may have two. */
function otherAccount({ purchases, now }: Account, { entitlements, customerCode }: Circumstances): Finding[] {
  if (!entitlements.length) {
    const text = purchases.every(isGift)
      ? 'Nothing was bought under this account.'
      : 'If they say that they have paid since, it may be under another account.';
    return [
      note(
        text,
        `Refresh first. ${SEARCH_THE_RECEIPT} If it finds another account, they can sign in with that one, or you can transfer the purchase here.`,
      ),
    ];
  }
  const plans = purchases.filter((one) => isCharging(one, now));
  const charged = plans.length
    ? `This account is charged only for ${listOf(plans.map(titleAndStoreOf))}.`
    : 'No plan is charging this account.';
  return [
    note(
      'If their TV says otherwise, it may be signed in to another account.',
      `Its Help screen should show the code ${customerCode}. If it does, ask them to choose Restore purchases. ` +
        'If it shows another, they can sign in with this account, or you can transfer the purchase to that code.',
    ),
    note(charged, `Any other charge is under another account. ${SEARCH_THE_RECEIPT}`),
  ];
}

/** Whether they can watch and, where something is wrong, why and what to do. Problems come first. */
export function answerOf(account: Account, circumstances: Circumstances): Answer {
  const { purchases, orders, now } = account;
  const { entitlements } = circumstances;
  const waiting = purchases.filter(({ status }) => status === 'held' || status === 'pending');
  // An order whose invoice is held would be told of twice.
  const isHeld = ({ itemId }: Order): boolean => waiting.some(({ heldFor }) => heldFor?.includes(itemId));
  const findings = [
    doubleCharges(account),
    waiting.map((one) => undelivered(one, account)),
    orders
      .filter((order) => awaitsInvoice(order) && !isHeld(order) && now - order.placedAt < RECENT_MS)
      .map((order) => unlisted(order, account))
      .reverse(),
    losses(account, entitlements),
    purchases
      .filter(
        (one) =>
          (one.transfer || one.otherCustomerId) && !one.refunded && now - (one.endsAt ?? now) < RECENT_MS,
      )
      .map((one) => transferred(one, account)),
    purchases
      .filter((one) => givesAccess(one, now) && (one.endsAt ?? Infinity) <= now)
      .map((one) => lateRenewal(one, account)),
    unpaidOrder(account),
    outages(circumstances),
  ].flatMap((kind) => kind.slice(0, MOST_OF_A_KIND));

  const problems = findings.filter(({ level }) => level === 'problem');
  const notes = findings.filter(({ level }) => level === 'note');
  const more = entitlements.length - MOST_OF_A_KIND;
  const named = more > 1 ? [...entitlements.slice(0, MOST_OF_A_KIND), `${more} more`] : entitlements;
  const but = subscriptionsOf(purchases, now).some(({ overlaps }) => overlaps)
    ? ', but are billed twice'
    : '';
  return {
    canWatch: entitlements.length > 0,
    headline: entitlements.length
      ? `They can watch ${listOf(named)}${but}.`
      : 'They cannot watch: nothing is unlocked.',
    findings: [...problems, ...notes, ...(problems.length ? [] : otherAccount(account, circumstances))],
  };
}
