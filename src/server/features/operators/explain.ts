import { own } from '../../../checkout/ledger/by-name.js';
import { withOutageGrace } from '../../../checkout/ledger/current-entries.js';
import { customerCode } from '../../../checkout/ledger/customer-id.js';
import { entitlementNames, type ProductTable } from '../../../checkout/ledger/products.js';
import { isFromDpi } from '../../../checkout/ledger/terms.js';
import { trialEnds } from '../../../checkout/ledger/trials.js';
import { readCustomer } from '../../core/customers/record.js';
import type { LedgerRecord } from '../../core/customers/types.js';
import type { StoredEvent } from '../../core/events/types.js';
import type { ServerContext } from '../../core/feature.js';
import { badRequest } from '../../platform/http/replies.js';
import type { Account, WholeRecord } from './account.js';
import { answerOf } from './answer.js';
import { historyOf } from './history.js';
import { dpiStatusOf } from './overview.js';
import { explainAccess, explainPurchase } from './purchases.js';
import type { ExplainedEvent, Explanation } from './types.js';

/** A page that an agent can take in. `customer` has the rest. */
const MOST = { pastPurchases: 30, lines: 100, events: 20, gifts: 50 };

function dayIn(timeZone: string): Account['day'] {
  try {
    const format = new Intl.DateTimeFormat('en-GB', { dateStyle: 'long', timeZone });
    // A store may give an end beyond what a Date can hold.
    return (at) => (Number.isNaN(new Date(at).getTime()) ? 'an unknown date' : format.format(at));
  } catch {
    throw badRequest('"timeZone" must be a time zone, such as "Europe/Berlin".');
  }
}

function explainEvent({ id, type, timestamp, unsent }: StoredEvent): ExplainedEvent {
  const worst = unsent.find(({ status }) => status === 'failed') ?? unsent[0];
  return { id, type, at: Date.parse(timestamp), status: worst?.status ?? 'done', error: worst?.error };
}

/** What they ordered or had comes first, as it is the likeliest gift. The table of products ends with the seller's own. */
function giftable(
  { purchases, orders, balances }: LedgerRecord,
  products: ProductTable,
): Explanation['giftable'] {
  const settings = Object.values(products ?? {}).reverse();
  const entitlements = [
    ...orders.toReversed().flatMap(({ itemId }) => own(products, itemId)?.entitlement ?? []),
    ...purchases.toReversed().flatMap(({ grant }) => entitlementNames(grant)),
    ...settings.flatMap(({ entitlement }) => entitlement ?? []),
  ];
  return {
    entitlements: [...new Set(entitlements)].slice(0, MOST.gifts),
    balances: [...new Set([...Object.keys(balances), ...settings.flatMap(({ balance }) => balance ?? [])])],
  };
}

/** Only the catalog tells a trial from paid time. Without it, the page shows none. */
async function trialsOf(
  { provided }: ServerContext,
  { country, purchases }: LedgerRecord,
): Promise<Map<string, number>> {
  const hasPlan = purchases.some((one) => one.subscription && isFromDpi(one));
  const products = country && hasPlan ? await provided('dpi')[0]?.products(country) : undefined;
  return trialEnds(products ?? [], purchases);
}

export async function explain(
  context: ServerContext,
  customerId: string,
  timeZone = 'UTC',
): Promise<Explanation> {
  const day = dayIn(timeZone);
  const record: WholeRecord = await readCustomer(context, customerId);
  const { country, syncedAt, entitlements, balances, orders, transfers = [] } = record;
  const trials = await trialsOf(context, record);
  const now = context.config.now();
  const account: Account = {
    now,
    day,
    orders,
    purchases: record.purchases
      .map((one) => ({
        ...one,
        ...withOutageGrace(one, syncedAt, now),
        trialEndsAt: trials.get(one.invoiceId),
        otherCustomerId: transfers.find(({ invoiceId }) => invoiceId === one.invoiceId)?.otherCustomerId,
      }))
      .reverse(),
  };
  const code = customerCode(customerId);
  const purchases = account.purchases.map((one) => explainPurchase(one, account));
  const past = purchases.filter(({ state }) => state === 'over');
  const timeline = historyOf(record, account);
  const events = record.events.map(explainEvent).reverse();
  return {
    customerId,
    customerCode: code,
    country,
    now,
    syncedAt,
    answer: answerOf(account, {
      entitlements: Object.keys(entitlements),
      customerCode: code,
      dpi: dpiStatusOf(context).state,
      hasFailedEvents: events.some(({ status }) => status === 'failed'),
    }),
    access: Object.values(entitlements).map((one) => explainAccess(one, account)),
    balances,
    purchases: [...purchases.filter(({ state }) => state !== 'over'), ...past.slice(0, MOST.pastPurchases)],
    timeline: timeline.slice(0, MOST.lines),
    events: events.filter(({ status }, index) => index < MOST.events || status === 'failed'),
    shortened: past.length > MOST.pastPurchases || timeline.length > MOST.lines,
    giftable: giftable(record, context.config.products),
  };
}
