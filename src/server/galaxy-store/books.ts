import type { Kysely } from 'kysely';
import type { LedgerEntry } from '../../checkout/ledger/ledger.js';
import { keyOf } from '../database/key.js';
import type { LedgerTables } from '../ledger/tables.js';
import { updateLedger } from '../ledger/update.js';
import { callHook } from '../notifications/hook.js';
import type { Services } from '../services.js';
import { type Chain, joinChain, type Purchase, savePurchase } from './chain.js';
import { derive, invoiceIdOf, type Verdict } from './derive.js';
import type { GalaxyDb } from './tables.js';
import type { GalaxyPurchase, GalaxyStoreOptions } from './types.js';

/** One transaction, with every other Galaxy Store writer shut out. */
export interface Writing {
  trx: GalaxyDb;
  /** Greater than that of any earlier transaction. */
  arrival: number;
  /** Lets `edit` change these purchases' chain, and then brings the ledgers in line with it. */
  revise(purchaseIds: string[], edit: (chain: Chain) => void): Promise<void>;
}

export interface Books {
  store: string;
  write<Result>(work: (writing: Writing) => Promise<Result>): Promise<Result>;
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

export function createBooks({ config, database, scopeOf }: Services, options: GalaxyStoreOptions): Books {
  const { appId, zone, products, logger } = config;
  const { packageName, accessToken, onPurchase } = options;
  const store = `${appId}/${zone}/${keyOf(packageName)}`;
  const rules = { packageName, products, production: zone === 'PRD', needsStatus: !!accessToken };

  /** Resolves to what changed in the ledgers. */
  async function settle(trx: GalaxyDb, purchase: Purchase, verdict: Verdict): Promise<GalaxyPurchase[]> {
    const { purchaseId, heldBy } = purchase;
    const news: GalaxyPurchase[] = [];
    const enter = (customerId: string, revision: Revision): Promise<unknown> =>
      updateLedger(trx as unknown as Kysely<LedgerTables>, scopeOf(customerId), (ledger) => {
        const known = ledger.entries.get(invoiceIdOf(purchaseId));
        const entry = revision(known);
        if (!entry || JSON.stringify(entry) === JSON.stringify(known)) return {};
        const { itemId, refunded, endsAt, subscription } = entry;
        news.push({ customerId, purchaseId, itemId, refunded, endsAt, renews: subscription?.renews });
        return { entries: [entry] };
      });

    purchase.outcome = verdict.outcome;
    purchase.heldBy = verdict.outcome === 'applied' ? verdict.customerId : undefined;
    if (heldBy && heldBy !== purchase.heldBy) await enter(heldBy, withdrawn);
    if (verdict.outcome === 'applied') await enter(verdict.customerId, delivered(verdict.entry));
    return news;
  }

  async function transact<Result>(
    trx: GalaxyDb,
    work: (writing: Writing) => Promise<Result>,
  ): Promise<[Result, GalaxyPurchase[]]> {
    // One lock for the store, since any event may turn out to join two chains. It is never held over a call.
    const { arrivals } = await trx
      .insertInto('galaxy_stores')
      .values({ store, arrivals: 1 })
      .onConflict((row) =>
        row.column('store').doUpdateSet((eb) => ({ arrivals: eb('galaxy_stores.arrivals', '+', 1) })),
      )
      .returning('arrivals')
      .executeTakeFirstOrThrow();
    const news: GalaxyPurchase[] = [];

    async function revise(purchaseIds: string[], edit: (chain: Chain) => void): Promise<void> {
      const chain = await joinChain(trx, store, purchaseIds);
      const before = new Map([...chain.purchases].map(([id, purchase]) => [id, JSON.stringify(purchase)]));
      edit(chain);
      const verdicts = derive(chain, rules);
      for (const [id, purchase] of chain.purchases) {
        const verdict = verdicts.get(id);
        if (verdict) news.push(...(await settle(trx, purchase, verdict)));
        if (JSON.stringify(purchase) !== before.get(id)) await savePurchase(trx, store, purchase);
      }
    }
    return [await work({ trx, arrival: arrivals, revise }), news];
  }

  return {
    store,
    async write(work) {
      const [result, news] = await database.transact((trx: GalaxyDb) => transact(trx, work));
      for (const purchase of news) callHook(logger, onPurchase, purchase);
      return result;
    },
  };
}
