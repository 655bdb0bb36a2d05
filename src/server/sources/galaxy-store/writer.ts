import type { LedgerEntry } from '../../../checkout/ledger/ledger.js';
import type { ServerContext } from '../../core/feature.js';
import { keyOf } from '../../platform/database/keys.js';
import { callHook } from '../../platform/notifications.js';
import { type Chain, confirmationJob, joinChain, lockStore, type Purchase, savePurchase } from './chain.js';
import { derive, type Evaluation, invoiceIdOf, type Rules } from './derive.js';
import type { GalaxyDb } from './tables.js';
import type { GalaxyPurchase, GalaxyStoreOptions } from './types.js';

/** One transaction, with every other Galaxy Store writer shut out. */
export interface Transaction {
  trx: GalaxyDb;
  /** Greater than that of any earlier transaction. */
  arrival: number;
  /** Lets `edit` change these purchases' chain, and then brings the ledgers in line with it. */
  revise(purchaseIds: string[], edit: (chain: Chain) => void): Promise<void>;
}

export interface Writer {
  store: string;
  write<Result>(work: (transaction: Transaction) => Promise<Result>): Promise<Result>;
}

type Revision = (known?: LedgerEntry) => LedgerEntry | undefined;

const withdrawn: Revision = (known) => known && { ...known, refunded: true };

/** A credit is what it was when it was given, whatever the settings say since. */
function delivered(entry: LedgerEntry): Revision {
  return (known) => {
    if (!known) return entry;
    const grant = known.type === entry.type ? { ...entry.grant, credit: known.grant?.credit } : known.grant;
    return { ...entry, type: known.type, grant };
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

  async function updateLedgers(trx: GalaxyDb, purchase: Purchase, evaluation: Evaluation): Promise<Change[]> {
    const { purchaseId, heldBy } = purchase;
    const changes: Change[] = [];
    const enter = (customerId: string, revision: Revision, warn = false): Promise<unknown> =>
      ledgers.update(
        customerId,
        (ledger) => {
          const known = ledger.entries.get(invoiceIdOf(purchaseId));
          const entry = revision(known);
          if (!entry || JSON.stringify(entry) === JSON.stringify(known)) return {};
          const { itemId, refunded, endsAt, subscription } = entry;
          changes.push({
            purchase: { customerId, purchaseId, itemId, refunded, endsAt, renews: subscription?.renews },
            warn,
          });
          return { entries: [entry] };
        },
        { trx },
      );

    purchase.outcome = evaluation.outcome;
    purchase.heldBy = evaluation.outcome === 'applied' ? evaluation.customerId : undefined;
    if (heldBy && heldBy !== purchase.heldBy) await enter(heldBy, withdrawn);
    if (evaluation.outcome === 'applied') {
      // A seller who has set the switch either way needs no warning.
      const warn = !heldBy && evaluation.fromPassThrough && passThroughIsCustomer === undefined;
      await enter(evaluation.customerId, delivered(evaluation.entry), warn);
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
  ): Promise<[Result, Change[]]> {
    const arrival = await lockStore(trx, store);
    const changes: Change[] = [];

    async function revise(purchaseIds: string[], edit: (chain: Chain) => void): Promise<void> {
      const chain = await joinChain(trx, store, purchaseIds);
      const before = structuredClone(chain.purchases);
      edit(chain);
      const evaluations = derive(chain, rules);
      for (const [id, purchase] of chain.purchases) {
        const evaluation = evaluations.get(id);
        if (evaluation) changes.push(...(await updateLedgers(trx, purchase, evaluation)));
        await save(trx, purchase, before.get(id) as Purchase);
      }
    }
    return [await work({ trx, arrival, revise }), changes];
  }

  return {
    store,
    async write(work) {
      const [result, changes] = await database.transact(
        (trx: GalaxyDb) => transact(trx, work),
        `galaxy-store/${store}`,
      );
      for (const { purchase, warn } of changes) {
        const { purchaseId } = purchase;
        if (warn)
          logger.warn({ purchaseId, advice: PASS_THROUGH_ADVICE }, 'customer taken from passThroughParam');
        callHook(logger, onPurchase, purchase);
      }
      return result;
    },
  };
}
