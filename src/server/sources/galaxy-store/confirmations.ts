import { setMaxListeners } from 'node:events';
import { type CheckoutError, toCheckoutError } from '../../../base/error.js';
import type { ServerContext } from '../../core/feature.js';
import type { Call } from '../../core/ledger/update.js';
import { keyOf } from '../../platform/database/keys.js';
import type { JobHandler } from '../../platform/jobs/scheduler.js';
import { errorFields } from '../../platform/log/fields.js';
import { backoff } from '../../platform/waiting.js';
import { type Chain, readChain } from './chain.js';
import { askSeller, passedWith } from './customer.js';
import { createSamsung, type Samsung } from './samsung.js';
import type { GalaxyDb, Purchase } from './tables.js';
import type { GalaxyStoreOptions } from './types.js';
import type { Writer } from './writer.js';

const HOUR_MS = 3_600_000;
const FIRST_RETRY_MS = 2000;
/** About three days of calls. After that, an order that Samsung does not know is asked about once a day. */
const UNKNOWN_ORDER_FREQUENT_CALLS = 82;
/** How long after its end a subscription that Samsung still calls active is watched for its renewal. */
const RENEWAL_WATCH_MS = 72 * HOUR_MS;

interface ConfirmContext extends Pick<GalaxyStoreOptions, 'customerOf'> {
  writer: Writer;
  samsung: Samsung;
  now(): number;
  by?: Call;
}

function nextCall({ receipt, status, attempts }: Purchase, failed: boolean, now: number): Partial<Purchase> {
  const endsAt = status?.active ? Math.max(status.endsAt, status.graceEndsAt ?? 0) : 0;
  const unknown = receipt?.status === 'fail';
  if (failed || unknown || (endsAt <= now && now < endsAt + RENEWAL_WATCH_MS)) {
    const longest = !failed && unknown && attempts >= UNKNOWN_ORDER_FREQUENT_CALLS ? 24 * HOUR_MS : HOUR_MS;
    return { attempts: attempts + 1, dueAt: now + Math.min(FIRST_RETRY_MS * 2 ** attempts, longest) };
  }
  // Asking again at its end finds a renewal whose notification was lost.
  return { attempts: 0, dueAt: endsAt > now ? endsAt : undefined };
}

/** Puts the answers of Samsung and the seller in `purchase`. One call that fails does not stop the others. */
async function ask(
  { samsung, customerOf, now }: ConfirmContext,
  purchase: Purchase,
  chain: Chain,
): Promise<void> {
  const { purchaseId } = purchase;
  if (!purchase.receipt || purchase.receipt.status === 'fail')
    purchase.receipt = await samsung.receipt(purchaseId);
  const { status: receiptStatus, orderId, itemId } = purchase.receipt;
  if (receiptStatus === 'fail') return;

  async function askStatus(): Promise<void> {
    if (!purchase.startsSubscription || !samsung.status) return;
    const askedAt = now();
    purchase.status = { ...(await samsung.status(purchaseId)), askedAt };
  }
  async function askCustomer(): Promise<void> {
    if (!customerOf || purchase.sellerNamed || purchase.assignedTo) return;
    purchase.sellerNamed = await askSeller(customerOf, {
      purchaseId,
      orderId,
      itemId,
      ...passedWith(purchaseId, chain),
    });
  }
  for (const call of await Promise.allSettled([askStatus(), askCustomer()])) {
    if (call.status === 'rejected') throw call.reason;
  }
}

/** Asks about a purchase of this chain, and commits the answers and the next call. Resolves to why one is missing. */
async function confirm(
  context: ConfirmContext,
  asked: Purchase,
  chain: Chain,
): Promise<CheckoutError | undefined> {
  const { writer, now, by } = context;
  const failure = await ask(context, asked, chain).then(() => undefined, toCheckoutError);
  const { purchaseId, receipt, status, sellerNamed, turn } = asked;
  // A status of unknown age that cannot be renewed must not overrule the events.
  if (status && !status.askedAt) status.outdated = true;

  const firstId = status?.firstPurchaseId ?? purchaseId;
  await writer.write(async ({ trx, revise }) => {
    // Its customer may have been erased during the calls.
    if (!(await readChain(trx, writer.store, keyOf(purchaseId))).purchases.size) return;
    await revise([purchaseId, firstId], ({ purchases }) => {
      const [purchase, first] = [purchases.get(purchaseId), purchases.get(firstId)] as [Purchase, Purchase];
      if (purchase.turn !== turn) return;
      if (!first.receipt) first.dueAt ??= now();
      Object.assign(purchase, { receipt, status, sellerNamed, turn: turn + 1 });
      Object.assign(purchase, nextCall(purchase, !!failure, now()));
    });
  }, by);
  return failure;
}

const CALLS_AT_ONCE = 8;

export interface Confirmations {
  job: JobHandler<string>;
  /** For calls that no job makes. */
  samsung: Samsung;
  /** Asks about a purchase now, and rejects if an answer is missing. It then stays scheduled. */
  confirm(purchaseId: string, by?: Call): Promise<void>;
  /** Cuts off the calls under way, and resolves once no `confirm` will touch the database. */
  stop(): Promise<void>;
}

/** Asks Samsung about purchases: at once after a notification, and as a scheduled job from then on. */
export function createConfirmations(
  { config, database, metrics }: ServerContext,
  options: GalaxyStoreOptions,
  writer: Writer,
): Confirmations {
  const { now, logger } = config;
  const stopping = new AbortController();
  setMaxListeners(0, stopping.signal);
  const underWay = new Set<Promise<void>>();
  const calls = metrics.counter(
    'galaxy_calls_total',
    "Calls for the Galaxy Store's receipts and statuses.",
    'call',
    'result',
  );
  const samsungUntil = (signal: AbortSignal): Samsung =>
    createSamsung(options, config.fetch, signal, (call, result) => calls.inc({ call, result }));

  async function confirmOne(purchaseKey: string, signal: AbortSignal, by?: Call): Promise<void> {
    const chain = await database.query((db: GalaxyDb) => readChain(db, writer.store, purchaseKey));
    const purchase = [...chain.purchases.values()].find(
      ({ purchaseId }) => keyOf(purchaseId) === purchaseKey,
    );
    if (!purchase) return;
    const context = { writer, samsung: samsungUntil(signal), now, customerOf: options.customerOf, by };
    const failure = await confirm(context, purchase, chain);
    if (!failure) return;
    if (!signal.aborted) logger.warn({ errors: [errorFields(failure)] }, 'confirmation postponed');
    throw failure;
  }

  return {
    job: {
      atOnce: () => CALLS_AT_ONCE,
      run: ({ data }, signal) => confirmOne(data, signal),
      // This is for a failure of the database. After a failed call, `confirm` has scheduled the next.
      retryAt: ({ attempts }, time) => time + backoff(attempts, FIRST_RETRY_MS, HOUR_MS),
    },
    samsung: samsungUntil(stopping.signal),
    confirm(purchaseId, by) {
      const confirming: Promise<void> = confirmOne(keyOf(purchaseId), stopping.signal, by).finally(() =>
        underWay.delete(confirming),
      );
      underWay.add(confirming);
      return confirming;
    },
    async stop() {
      stopping.abort();
      await Promise.allSettled(underWay);
    },
  };
}
