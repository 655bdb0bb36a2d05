import { same } from '../../../checkout/engine/observe.js';
import type { LedgerEntry } from '../../../checkout/ledger/ledger.js';
import { staysErased } from '../../core/erased-purchases.js';
import type { ServerContext } from '../../core/feature.js';
import { moveEntry } from '../../core/ledger/move.js';
import { readLedger } from '../../core/ledger/read.js';
import type { Call } from '../../core/ledger/update.js';
import { keyOf } from '../../platform/database/keys.js';
import { callHook } from '../../platform/notifications.js';
import { type Chain, confirmationJob, joinChain, lockStore, readChain, savePurchase } from './chain.js';
import { derive, type Evaluation, invoiceIdOf, type Rules } from './derive.js';
import { type Fact, paidUntilOf } from './facts.js';
import type { GalaxyDb, Purchase } from './tables.js';
import type { GalaxyPurchase, GalaxyStoreOptions } from './types.js';

/** One transaction, with every other Galaxy Store writer shut out. */
export interface Transaction {
  trx: GalaxyDb;
  /** Greater than that of any earlier transaction. */
  arrival: number;
  /** Lets `edit` change these purchases' chain, and then brings the ledgers in line with it. */
  revise(purchaseIds: string[], edit: (chain: Chain) => void): Promise<void>;
  /** Gives a purchase's whole chain to a customer, and takes it from any other. */
  assign(purchaseId: string, customerId: string): Promise<void>;
}

export interface Writer {
  store: string;
  packageName: string;
  /** Whether an event is only later news of a purchase whose customer was erased. */
  isOfErased(trx: GalaxyDb, fact: Fact): Promise<boolean>;
  /** `by` is the operator's call that asked for it. */
  write<Result>(work: (transaction: Transaction) => Promise<Result>, by?: Call): Promise<Result>;
  /** The same, inside a transaction that the caller will commit. */
  writeIn(trx: GalaxyDb, work: (transaction: Transaction) => Promise<void>, by: Call): Promise<void>;
}

type Revision = (known?: LedgerEntry) => LedgerEntry | undefined;

const withdrawn: Revision = (known) => known && { ...known, refunded: true };

/** Whether an entry was made before the settings or Samsung said what its item is, so that their word puts it right. */
function wasGuessed(known: LedgerEntry, entry: LedgerEntry, wasUnlisted: boolean): boolean {
  if (known.type !== 'non-consumable' || known.grant?.credit) return false;
  if (entry.type === 'subscription') return true;
  if (entry.type === 'limited-period') return entry.endsAt !== undefined;
  return wasUnlisted || (entry.type === 'consumable' && known.grant?.entitlement === known.itemId);
}

/** A credit and a pass's time are what they were when they were given, whatever the settings say since. */
function delivered(entry: LedgerEntry, before: Purchase, now: number): Revision {
  return (known) => {
    if (!known) {
      // A pass that was held up on our side has not been used yet.
      const wasHeld =
        before.outcome === 'unknown-item' || before.outcome === 'no-customer' || before.attempts > 0;
      return wasHeld && entry.periodMinutes
        ? { ...entry, endsAt: now + entry.periodMinutes * 60_000 }
        : entry;
    }
    if (wasGuessed(known, entry, !!before.unlistedItem)) return entry;
    const grant = known.type === entry.type ? { ...entry.grant, credit: known.grant?.credit } : known.grant;
    const { periodMinutes, endsAt } = known;
    return {
      ...entry,
      type: known.type,
      grant,
      ...(known.type !== 'subscription' && { periodMinutes, endsAt }),
    };
  };
}

const PASS_THROUGH_ADVICE =
  'passThroughParam is often a transaction ID. If yours is, pass obfuscatedAccountId in the phone app or ' +
  'give the server a customerOf, and set IAP_PASS_THROUGH_IS_CUSTOMER (passThroughIsCustomer) to false.';

/** A change to a ledger, which the seller hears of after the commit. */
interface Change {
  purchase: GalaxyPurchase;
  warn: boolean;
}

export function createWriter(context: ServerContext, options: GalaxyStoreOptions): Writer {
  const { config, database, scheduler, ledgers } = context;
  const { appId, zone, products, logger, now } = config;
  const { packageName, accessToken, customerOf, passThroughIsCustomer, onPurchase } = options;
  const store = `${appId}/${zone}/${keyOf(packageName)}`;
  const rules: Rules = {
    packageName,
    products,
    production: zone === 'PRD',
    needsStatus: !!accessToken,
    hasCustomerOf: !!customerOf,
    usePassThrough: passThroughIsCustomer ?? !customerOf,
    now,
  };

  async function move(
    trx: GalaxyDb,
    purchaseId: string,
    fromCustomerId: string,
    toCustomerId: string,
    by?: Call,
  ): Promise<Change[]> {
    const entry = (await readLedger(trx, ledgers.scopeOf(fromCustomerId)))?.ledger.entries.get(
      invoiceIdOf(purchaseId),
    );
    if (!entry) return [];
    await moveEntry(trx, ledgers, { invoiceId: entry.invoiceId, fromCustomerId, toCustomerId, by });
    const { itemId, refunded, endsAt, subscription } = entry;
    const purchase = { purchaseId, itemId, endsAt, renews: subscription?.renews };
    return [
      {
        purchase: { ...purchase, customerId: fromCustomerId, refunded: true, transferred: true },
        warn: false,
      },
      { purchase: { ...purchase, customerId: toCustomerId, refunded }, warn: false },
    ];
  }

  async function updateLedgers(
    trx: GalaxyDb,
    purchase: Purchase,
    before: Purchase,
    evaluation: Evaluation,
    by?: Call,
  ): Promise<Change[]> {
    const { purchaseId, heldBy } = purchase;
    const changes: Change[] = [];
    const enter = (customerId: string, revision: Revision, warn = false): Promise<unknown> =>
      ledgers.update(
        customerId,
        (ledger) => {
          const known = ledger.entries.get(invoiceIdOf(purchaseId));
          const entry = revision(known);
          if (!entry || same(entry, known)) return {};
          const { itemId, refunded, endsAt, subscription } = entry;
          // Terms are no news to the seller.
          if (!same({ ...entry, terms: known?.terms }, known)) {
            changes.push({
              purchase: { customerId, purchaseId, itemId, refunded, endsAt, renews: subscription?.renews },
              warn,
            });
          }
          return { entries: [entry] };
        },
        { trx, by },
      );

    const { outcome, unlistedItem, keptItem, refunded } = evaluation;
    Object.assign(purchase, { outcome, unlistedItem, keptItem, refunded: refunded || undefined });
    purchase.heldBy = evaluation.outcome === 'applied' ? evaluation.customerId : undefined;
    if (heldBy && !purchase.heldBy) await enter(heldBy, withdrawn);
    if (heldBy && purchase.heldBy && heldBy !== purchase.heldBy) {
      changes.push(...(await move(trx, purchaseId, heldBy, purchase.heldBy, by)));
    }
    if (evaluation.outcome === 'applied') {
      // A seller who has set the switch either way needs no warning.
      const warn = !heldBy && evaluation.fromPassThrough && passThroughIsCustomer === undefined;
      await enter(evaluation.customerId, delivered(evaluation.entry, before, now()), warn);
    } else if (evaluation.startsAt) {
      purchase.dueAt = Math.min(purchase.dueAt ?? Infinity, evaluation.startsAt);
    }
    return changes;
  }

  async function save(trx: GalaxyDb, purchase: Purchase, before: Purchase): Promise<void> {
    if (JSON.stringify(purchase) === JSON.stringify(before)) return;
    await savePurchase(trx, store, purchase);
    const { purchaseId, dueAt, turn } = purchase;
    if (dueAt === before.dueAt && turn === before.turn) return;
    const job = confirmationJob(store, purchaseId);
    await (dueAt === undefined ? scheduler.cancel(trx, job) : scheduler.schedule(trx, { ...job, dueAt }));
  }

  async function transact<Result>(
    trx: GalaxyDb,
    work: (transaction: Transaction) => Promise<Result>,
    by?: Call,
  ): Promise<[Result, Change[]]> {
    const arrival = await lockStore(trx, store);
    const changes: Change[] = [];

    async function revise(purchaseIds: string[], edit: (chain: Chain) => void): Promise<void> {
      const chain = await joinChain(trx, store, purchaseIds);
      const before = structuredClone(chain.purchases);
      edit(chain);
      const evaluations = derive(chain, rules);
      for (const [id, purchase] of chain.purchases) {
        const [evaluation, stored] = [evaluations.get(id), before.get(id) as Purchase];
        if (evaluation) changes.push(...(await updateLedgers(trx, purchase, stored, evaluation, by)));
        await save(trx, purchase, stored);
      }
    }
    async function assign(purchaseId: string, customerId: string): Promise<void> {
      await revise([purchaseId], ({ purchases }) => {
        for (const purchase of purchases.values()) purchase.assignedTo = customerId;
      });
      await by?.audit(trx, customerId);
    }
    return [await work({ trx, arrival, revise, assign }), changes];
  }

  function tellSeller(changes: Change[]): void {
    for (const { purchase, warn } of changes) {
      const { purchaseId } = purchase;
      if (warn)
        logger.warn({ purchaseId, advice: PASS_THROUGH_ADVICE }, 'customer taken from passThroughParam');
      callHook(logger, onPurchase, purchase);
    }
  }

  /** Taking the store's lock waits for the end of another's transaction, which may have been rolled back. */
  async function tellSellerOnceCommitted(changes: Change[]): Promise<void> {
    const last = changes.at(-1)?.purchase;
    if (!last) return;
    const { purchases } = await database.transact(async (trx: GalaxyDb) => {
      await lockStore(trx, store);
      return readChain(trx, store, keyOf(last.purchaseId));
    });
    if (purchases.get(last.purchaseId)?.heldBy === last.customerId) tellSeller(changes);
  }

  return {
    store,
    packageName,
    async isOfErased(trx, fact) {
      const { purchaseId } = fact;
      if (
        !(await staysErased(trx, { appId, zone, source: 'galaxy-store', id: purchaseId }, paidUntilOf(fact)))
      )
        return false;
      return !(await readChain(trx, store, keyOf(purchaseId))).purchases.size;
    },
    async write(work, by) {
      const [result, changes] = await database.transact(
        (trx: GalaxyDb) => transact(trx, work, by),
        `galaxy-store/${store}`,
      );
      tellSeller(changes);
      return result;
    },
    async writeIn(trx, work, by) {
      const [, changes] = await transact(trx, work, by);
      if (onPurchase) tellSellerOnceCommitted(changes).catch(() => {});
    },
  };
}
