import { type CheckoutError, toCheckoutError } from '../../../base/error.js';
import { isName } from '../../../checkout/ledger/balances.js';
import { own } from '../../../checkout/ledger/by-name.js';
import type { ServerContext } from '../../core/feature.js';
import type { Call } from '../../core/ledger/update.js';
import { keyOf } from '../../platform/database/keys.js';
import { badRequest } from '../../platform/http/replies.js';
import { type JobHandler, retryWithinTheHour } from '../../platform/jobs/scheduler.js';
import { type Chain, jobKindOf, readChain } from './chain.js';
import type { Confirmations } from './confirmations.js';
import { purchasesOf } from './customer-data.js';
import { itemTypeOf } from './derive.js';
import { storeEvent } from './events.js';
import { indexPurchase, lookUp } from './lookups.js';
import type { Receipt } from './samsung.js';
import type { GalaxyDb, Purchase } from './tables.js';
import type { GalaxyReadRequest } from './types.js';
import type { Writer } from './writer.js';

const CALLS_AT_ONCE = 8;
const PURCHASES_AT_ONCE = 100;

/** Puts right what a lost notification, a restored backup or late settings have left wrong. */
export interface Repairs {
  /** Asks Samsung again about all of a customer's purchases. It resolves to nothing if they have none. */
  refresh(customerId: string, by: Call): Promise<CheckoutError[] | undefined>;
  /** Takes in a purchase by its ID alone. It resolves to the ID that its events are under. */
  read(request: GalaxyReadRequest, by: Call): Promise<string>;
  /** Schedules `placeJob` if the settings now say more of an item than when it was bought. */
  schedulePlacing(): Promise<void>;
  placeJob: { kind: string; handler: JobHandler<null> };
}

export function createRepairs(context: ServerContext, writer: Writer, confirmations: Confirmations): Repairs {
  const { config, database, scheduler } = context;
  const { products, now } = config;
  const { store } = writer;
  const { samsung } = confirmations;
  const chainOf = (purchaseKey: string): Promise<Chain> =>
    database.query((db: GalaxyDb) => readChain(db, store, purchaseKey));

  /** Only a refund is taken from a second receipt, so that a bad answer takes nothing away. */
  async function findRefund(purchaseId: string, by: Call): Promise<void> {
    if ((await samsung.receipt(purchaseId)).status !== 'cancel') return;
    await writer.write(async ({ trx, revise }) => {
      // Its customer may have been erased during the call.
      if (!(await readChain(trx, store, keyOf(purchaseId))).purchases.size) return;
      await revise([purchaseId], ({ purchases }) => {
        const purchase = purchases.get(purchaseId) as Purchase;
        purchase.receipt = { test: false, ...purchase.receipt, status: 'cancel' };
        purchase.turn++;
      });
    }, by);
  }

  async function askAgain(purchaseId: string, by: Call): Promise<void> {
    const { facts, purchases } = await chainOf(keyOf(purchaseId));
    const receipt = purchases.get(purchaseId)?.receipt;
    // Any other is a later payment of a subscription.
    const hasEvents = facts.some((fact) => fact.purchaseId === purchaseId);
    if (receipt ? receipt.status === 'success' : !hasEvents) await findRefund(purchaseId, by);
    if (hasEvents) await confirmations.confirm(purchaseId, by);
  }

  async function askAll(purchaseIds: string[], by: Call): Promise<CheckoutError[]> {
    for (let start = 0; start < purchaseIds.length; start += CALLS_AT_ONCE) {
      const asked = await Promise.allSettled(
        purchaseIds.slice(start, start + CALLS_AT_ONCE).map((id) => askAgain(id, by)),
      );
      const failed = asked.find((call) => call.status === 'rejected');
      if (failed) return [toCheckoutError(failed.reason)];
    }
    return [];
  }

  /** A receipt does not say whether it is for a subscription, and to guess that it is not would give one for good. */
  async function startOf(
    { purchaseId, endsAt }: GalaxyReadRequest,
    { itemId = '' }: Receipt,
  ): Promise<{ purchaseId: string; endsAt?: number }> {
    const isItem = own(products, itemId)?.phone || itemTypeOf(products, itemId) === 'consumable';
    if (isItem) return { purchaseId };
    const status = await samsung.statusIfAny?.(purchaseId);
    if (status) return { purchaseId: status.firstPurchaseId ?? purchaseId, endsAt: status.endsAt };
    if (endsAt !== undefined) return { purchaseId, endsAt: new Date(endsAt).getTime() };
    if (samsung.statusIfAny) return { purchaseId };
    throw badRequest(
      `Nothing says whether ${itemId} is a subscription. If it is, give "endsAt". If not, set its phone.type in the settings.`,
    );
  }

  /** Stores the event that Samsung would have sent. If that one comes after all, it says nothing new. */
  async function storeMissingEvent(request: GalaxyReadRequest, by: Call): Promise<string> {
    const receipt = await samsung.receipt(request.purchaseId);
    if (receipt.status === 'fail') throw badRequest('Samsung knows no purchase with this ID.');
    if (receipt.packageName && receipt.packageName !== writer.packageName)
      throw badRequest('This purchase is of another phone app.');
    const { itemId, orderId, paidAt = now() } = receipt;
    const { purchaseId, endsAt } = await startOf(request, receipt);
    const data = { itemId, orderId, purchaseId, validUntil: endsAt && endsAt / 1000, fromReceipt: true };
    const claims = { sub: endsAt ? 'ARS_SUBSCRIBED' : 'ITEM_PURCHASED', iat: paidAt / 1000, data };
    // Filed under the buyer, the audit row loses the purchase's ID when they are erased.
    const buyer = [request.customerId, receipt.obfuscatedAccountId].find(isName);
    const audit: Call['audit'] = (trx, customerId = buyer) => by.audit(trx, customerId);
    await storeEvent(writer, claims, now(), { ...by, audit });
    return purchaseId;
  }

  /** The lookups that find purchases which the present settings would place otherwise. */
  const misplaced = Object.keys(products ?? {}).flatMap((key) => [
    { kind: 'unlisted-item' as const, key },
    ...(itemTypeOf(products, key) === 'non-consumable' ? [] : [{ kind: 'kept-item' as const, key }]),
  ]);

  function place(purchaseKey: string): Promise<void> {
    return writer.write(async ({ trx, revise }) => {
      const { purchases } = await readChain(trx, store, purchaseKey);
      if (!purchases.size) return;
      // This drops a lookup that only a migration made, which would otherwise find it again at every start.
      for (const purchase of purchases.values()) await indexPurchase(trx, store, purchase);
      await revise([...purchases.keys()], () => {});
    });
  }

  async function placeAll(signal: AbortSignal): Promise<void> {
    for (const lookup of misplaced) {
      for (let after: string | undefined = ''; after !== undefined; ) {
        const page: { after: string; limit: number } = { after, limit: PURCHASES_AT_ONCE };
        const found = await database.query((db: GalaxyDb) => lookUp(db, store, lookup, page));
        for (const { purchase } of found) {
          signal.throwIfAborted();
          await place(purchase);
        }
        after = found.at(-1)?.purchase;
      }
    }
  }

  const kind = `${jobKindOf(store)}/place`;
  return {
    async refresh(customerId, by) {
      const purchaseIds = await database.query((db: GalaxyDb) => purchasesOf(db, store, customerId));
      return purchaseIds.length ? askAll(purchaseIds, by) : undefined;
    },
    async read(request, by) {
      const { customerId, endsAt } = request;
      const known = (await chainOf(keyOf(request.purchaseId))).facts.find(
        ({ purchaseId, paymentId, name }) =>
          [purchaseId, paymentId].includes(request.purchaseId) && !name.endsWith('_REFUNDED'),
      );
      const purchaseId =
        known && endsAt === undefined
          ? known.purchaseId
          : await storeMissingEvent({ ...request, purchaseId: known?.purchaseId ?? request.purchaseId }, by);
      if (customerId) await writer.write(({ assign }) => assign(purchaseId, customerId), by);
      const [failure] = await askAll([...(await chainOf(keyOf(purchaseId))).purchases.keys()], by);
      if (failure) throw failure;
      return purchaseId;
    },
    async schedulePlacing() {
      for (const lookup of misplaced) {
        const found = await database.query((db: GalaxyDb) =>
          lookUp(db, store, lookup, { after: '', limit: 1 }),
        );
        if (found.length)
          return database.transact((trx) =>
            scheduler.schedule(trx, { kind, key: 'all', data: null, dueAt: now() }),
          );
      }
    },
    placeJob: {
      kind,
      handler: { atOnce: () => 1, run: (_, signal) => placeAll(signal), retryAt: retryWithinTheHour },
    },
  };
}
