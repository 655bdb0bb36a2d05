import { CheckoutError } from '../../../base/error.js';
import type { LedgerEntry } from '../../../checkout/ledger/ledger.js';
import { endedOutsideEntry } from '../../../checkout/ledger/outside-plans.js';
import { RENEWAL_GRACE_MS } from '../../../checkout/ledger/terms.js';
import { staysErased } from '../../core/erased-purchases.js';
import type { ServerContext } from '../../core/feature.js';
import { moveEntry } from '../../core/ledger/move.js';
import { readLedger } from '../../core/ledger/read.js';
import type { Call, UpdateOptions } from '../../core/ledger/update.js';
import { tenantKey } from '../../platform/database/keys.js';
import type { Job } from '../../platform/jobs/table.js';
import { backoff } from '../../platform/waiting.js';
import { isLiveKey, type StripeApi } from './api.js';
import { entriesOf, entriesOfSubscription, isOver, isPaidUp, plansOf } from './plans.js';
import type { StripeSubscription } from './schemas.js';
import {
  deleteSubscription,
  findSubscriptions,
  indexInvoices,
  type StoredSubscription,
  type StripeDb,
  saveSubscription,
} from './tables.js';
import type { StripeOptions, StripeRecord } from './types.js';

const HOUR_MS = 3_600_000;
const DAY_MS = 24 * HOUR_MS;
const READS_WHEN_OVERTAKEN = 3;

export const READ_JOB = 'stripe';
/** Each cause has a job of its own, so that scheduling tomorrow's read never replaces that of a new event. */
export const READ_CAUSES = ['time', 'event', 'checkout'] as const;

export interface ReadRequest {
  subscriptionId: string;
  /** The `client_reference_id` of its Checkout session, which counts where nothing else names a user. */
  referenceId?: string;
}

export function readJob(cause: (typeof READ_CAUSES)[number], data: ReadRequest, dueAt: number): Job {
  return { kind: READ_JOB, key: `${data.subscriptionId}/${cause}`, data, dueAt };
}

interface ReadOptions extends Pick<UpdateOptions, 'announce'>, Pick<ReadRequest, 'referenceId'> {
  by?: Call;
  /** An operator's choice of user. */
  assignTo?: string;
}

/** Keeps the ledgers in line with Stripe. */
export interface Subscriptions {
  /** Reads a subscription's present state, and commits it with the time of the next read. */
  read(subscriptionId: string, options?: ReadOptions): Promise<void>;
  /** Takes in one from a list, with no events. Resolves to whether it is held. */
  load(subscription: StripeSubscription): Promise<boolean>;
}

function nextReadAt({ items }: StripeSubscription, now: number): number {
  const times = items.data.flatMap(({ current_period_end: end }) =>
    // Stripe may take a while to start the next period. If it never does, the read after the grace ends the plan.
    end <= now && now < end + DAY_MS ? now + HOUR_MS / 6 : [end, end + RENEWAL_GRACE_MS],
  );
  return Math.min(now + backoff(0, DAY_MS, DAY_MS), ...times.filter((time) => time > now));
}

/** Lets `change` rewrite a subscription's entries, with its row locked. Where nothing changes, no ledger is begun. */
async function changeEntries(
  { ledgers }: ServerContext,
  trx: StripeDb,
  { subscriptionId, customerId }: StripeRecord,
  change: (known: LedgerEntry[]) => LedgerEntry[],
  options?: UpdateOptions,
): Promise<void> {
  if (!customerId) return;
  const stored = (await readLedger(trx, ledgers.scopeOf(customerId)))?.ledger.entries;
  const entries = change(entriesOfSubscription(subscriptionId, stored?.values() ?? [])).filter(
    (entry) => JSON.stringify(entry) !== JSON.stringify(stored?.get(entry.invoiceId)),
  );
  // It comes back like this when the customer whom it was moved to is erased.
  const transferred = entries.some(({ invoiceId }) => stored?.get(invoiceId)?.transfer === 'out');
  if (entries.length) await ledgers.update(customerId, () => ({ entries }), { ...options, trx, transferred });
}

/** Moves all of a subscription's entries to another customer, with its row locked. */
export async function moveEntries(
  context: ServerContext,
  trx: StripeDb,
  { subscriptionId, customerId: fromCustomerId }: StripeRecord,
  toCustomerId: string,
  by?: Call,
): Promise<void> {
  if (!fromCustomerId || fromCustomerId === toCustomerId) return;
  const stored = await readLedger(trx, context.ledgers.scopeOf(fromCustomerId));
  for (const entry of entriesOfSubscription(subscriptionId, stored?.ledger.entries.values() ?? [])) {
    if (!entry.ended)
      await moveEntry(trx, context.ledgers, { invoiceId: entry.invoiceId, fromCustomerId, toCustomerId, by });
  }
}

export function createSubscriptions(
  context: ServerContext,
  settings: StripeOptions,
  connect: () => Promise<StripeApi>,
): Subscriptions {
  const { config, database, scheduler, ledgers } = context;
  const { now } = config;
  const tenant = tenantKey(config);
  const live = isLiveKey(settings.secretKey);
  const find = async (id: string): Promise<StoredSubscription | undefined> =>
    (await database.query((db) => findSubscriptions(db, tenant, 'id', id)))[0];

  function recordOf(
    subscription: StripeSubscription,
    customerId?: string,
    known?: StripeRecord,
  ): StripeRecord {
    const { id, customer, status, items, latest_invoice: invoice } = subscription;
    const seen = typeof invoice === 'string' ? [invoice] : [invoice?.id, invoice?.number];
    const paidEnds = isPaidUp(subscription) ? items.data.map((item) => item.current_period_end) : [];
    const isHeld = !isOver(subscription) && !(customerId && plansOf(subscription, settings).length);
    return {
      ...known,
      subscriptionId: id,
      stripeCustomerId: typeof customer === 'string' ? customer : customer?.id,
      invoices: [...new Set([...(known?.invoices ?? []), ...seen.flatMap((one) => one ?? [])])],
      invoicePrefix: (typeof customer === 'object' && customer?.invoice_prefix) || known?.invoicePrefix,
      live,
      status,
      productIds: [...new Set(items.data.map(({ price }) => price.product))],
      paidUntil: Math.max(known?.paidUntil ?? 0, ...paidEnds),
      customerId,
      held: isHeld
        ? { reason: customerId ? 'unknown-product' : 'no-customer', since: known?.held?.since ?? now() }
        : undefined,
    };
  }

  /** One that was erased comes back with a new payment, with its user, or by an operator's choice. */
  async function isErased(
    trx: StripeDb,
    { subscriptionId: id, customerId, paidUntil, assigned }: StripeRecord,
  ): Promise<boolean> {
    if (assigned || !(await staysErased(trx, { ...config, source: 'stripe', id }, paidUntil))) return false;
    return !customerId || !(await readLedger(trx, ledgers.scopeOf(customerId)));
  }

  /** Resolves to false if another write has come between `known` and now, since this read may then be the older. */
  async function commit(
    subscription: StripeSubscription,
    known: StoredSubscription | undefined,
    options: ReadOptions,
  ): Promise<boolean> {
    const { assignTo, referenceId, ...update } = options;
    const before = known?.record;
    if (!before && !assignTo && isOver(subscription)) return true;
    const named =
      assignTo ??
      (before?.assigned || isOver(subscription) ? undefined : await (await connect()).userOf(subscription));
    const record = recordOf(subscription, named ?? before?.customerId ?? referenceId, before);
    if (assignTo) record.assigned = true;
    const deliveredBefore = !before && (subscription.start_date ?? now()) < now() - DAY_MS;

    return database.transact(async (trx: StripeDb) => {
      if (!before && (await isErased(trx, record))) return true;
      if (!(await saveSubscription(trx, tenant, record, known?.turn ?? 0))) return false;
      await indexInvoices(trx, tenant, record, before);
      if (before && record.customerId) await moveEntries(context, trx, before, record.customerId, update.by);
      await changeEntries(
        context,
        trx,
        record,
        (entries) => entriesOf(subscription, settings, entries, now()),
        { ...update, deliveredBefore },
      );
      if (assignTo) await update.by?.audit(trx, assignTo);
      const job = readJob('time', { subscriptionId: subscription.id }, nextReadAt(subscription, now()));
      await (isOver(subscription) ? scheduler.cancel(trx, job) : scheduler.schedule(trx, job));
      return true;
    }, `stripe/${subscription.id}`);
  }

  /** Ends what a subscription of test mode gave, with no word from Stripe. */
  function forget({ record, turn }: StoredSubscription): Promise<boolean> {
    const { subscriptionId } = record;
    return database.transact(async (trx: StripeDb) => {
      if (!(await saveSubscription(trx, tenant, record, turn))) return false;
      await changeEntries(context, trx, record, (entries) =>
        entries.filter(({ ended }) => !ended).map((entry) => endedOutsideEntry(entry, now())),
      );
      await deleteSubscription(trx, tenant, subscriptionId);
      return true;
    }, `stripe/${subscriptionId}`);
  }

  async function readOnce(subscriptionId: string, options: ReadOptions): Promise<boolean> {
    const known = await find(subscriptionId);
    if (known && known.record.live !== live) {
      if (live) return forget(known);
      throw new CheckoutError(
        'invalid-settings',
        'This subscription is live, and the Stripe key is of test mode.',
      );
    }
    return commit(await (await connect()).subscription(subscriptionId), known, options);
  }

  async function read(subscriptionId: string, options: ReadOptions = {}): Promise<void> {
    for (let reads = 0; reads < READS_WHEN_OVERTAKEN; reads++)
      if (await readOnce(subscriptionId, options)) return;
    throw new CheckoutError('timeout', 'Other reads of this subscription kept coming first. Try again.', {
      retryable: true,
    });
  }

  return {
    read,
    async load(subscription) {
      const known = await find(subscription.id);
      // A list may be older than what is stored, so one that is known is read by itself.
      if (!known) await commit(subscription, undefined, { announce: false });
      else if (known.record.status !== subscription.status || !isOver(subscription))
        await read(subscription.id, { announce: false });
      return Boolean((await find(subscription.id))?.record.held);
    },
  };
}
