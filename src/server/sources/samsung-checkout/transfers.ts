import { CheckoutError, toCheckoutError } from '../../../base/error.js';
import {
  EMPTY_LEDGER,
  type Ledger,
  type LedgerChange,
  type LedgerEntry,
  type Sale,
  type Scope,
} from '../../../checkout/ledger/ledger.js';
import { isFromDpi } from '../../../checkout/ledger/terms.js';
import type { Buyer, DpiClient } from '../../../dpi/client.js';
import type { Invoice, Listing } from '../../../dpi/types.js';
import type { Parts, ServerContext } from '../../core/feature.js';
import { isLasting, leftBehind, lockBoth, type Move } from '../../core/ledger/move.js';
import { readLedger } from '../../core/ledger/read.js';
import { scopeColumn } from '../../core/ledger/tables.js';
import { type Call, lockLedger } from '../../core/ledger/update.js';
import { type AnyDb, type Database, tablesOf } from '../../platform/database/database.js';
import { keyOf } from '../../platform/database/keys.js';
import type { Migrations } from '../../platform/database/migrate.js';
import { badRequest } from '../../platform/http/replies.js';

/**
 * DPI lists an invoice under the customer who paid, for good. So a moved one has a row here, by which its owner's
 * reads and cancellations go to DPI under the payer's ID. The payer's own entry stays, and gives nothing.
 */
interface TransferTables {
  /** `link` is a `Link`, as JSON. It is the owner's, and outlasts the payer's erasure. */
  checkout_transfers: { payer: string; invoice: string; owner: string; link: string };
}

interface Link {
  invoiceId: string;
  payer: Buyer;
  ownerId: string;
}

export interface TransferLink {
  invoiceId: string;
  /** `in` where this customer has it and the other pays. */
  direction: 'in' | 'out';
  otherCustomerId: string;
}

export const TRANSFER_MIGRATIONS: Migrations = {
  'transfers-1': {
    // Older code would give a moved purchase to both customers.
    olderCodeCanRun: false,
    run: [
      `create table checkout_transfers (
        payer text not null,
        invoice text not null,
        owner text not null,
        link text not null,
        primary key (payer, invoice)
      )`,
      'create index checkout_transfers_by_owner on checkout_transfers (owner)',
    ],
  },
};

async function linksOf(db: AnyDb, side: 'payer' | 'owner', scope: Scope): Promise<Link[]> {
  const rows = await tablesOf<TransferTables>(db)
    .selectFrom('checkout_transfers')
    .select('link')
    .where(side, '=', scopeColumn(scope))
    .execute();
  return rows.map(({ link }) => JSON.parse(link));
}

export async function transfersOf(db: AnyDb, scope: Scope): Promise<TransferLink[]> {
  const [owned, paid] = [await linksOf(db, 'owner', scope), await linksOf(db, 'payer', scope)];
  return [
    ...owned.map(
      ({ invoiceId, payer }): TransferLink => ({
        invoiceId,
        direction: 'in',
        otherCustomerId: payer.customerId,
      }),
    ),
    ...paid.map(
      ({ invoiceId, ownerId }): TransferLink => ({ invoiceId, direction: 'out', otherCustomerId: ownerId }),
    ),
  ];
}

export interface Transfers extends Required<Pick<Parts, 'transfer' | 'onErase'>> {
  /** DPI as one customer's engine should see it. `known` is their ledger before the read. */
  viewOf(
    customerId: string,
    known: () => Ledger,
    dpi: DpiClient,
    database: Database,
  ): { dpi: DpiClient; adjust: Adjust };
  /** Takes back a product's plans that are over. DPI may sell the payer's next one under the same invoice ID. */
  reclaim(payerId: string, productId: string): Promise<void>;
}

/** Turns DPI's rows into those that this ledger may take, under its lock. */
type Adjust = (ledger: Ledger, sales: Sale[]) => Sale[];

/** What the owner's entry takes from the payer's row. The rest, such as a dynamic title's terms, stays. */
function withNews(entry: LedgerEntry, { refunded, subscription, endsAt, activeAt }: Sale): LedgerEntry {
  return subscription ? { ...entry, refunded, subscription, endsAt, activeAt } : { ...entry, refunded };
}

/** The entry for the ledger that a purchase arrives in. A credit stays with the payer, who may have spent it. */
function arriving(entry: LedgerEntry, own: LedgerEntry | undefined, { payer, ownerId }: Link): LedgerEntry {
  const copy = { ...entry, grant: { ...entry.grant, credit: undefined }, replacedBy: undefined };
  if (ownerId !== payer.customerId) return { ...copy, transfer: 'in' };
  if (!own) return { ...copy, transfer: undefined, country: payer.country };
  const isOwnNewer = own.refunded || (own.endsAt ?? 0) > (entry.endsAt ?? 0);
  const newer = isOwnNewer ? own : { ...withNews(own, entry), cancelledAt: entry.cancelledAt };
  return { ...newer, transfer: undefined, replacedBy: undefined };
}

export function createTransfers({ config, database, ledgers }: ServerContext): Transfers {
  const { scopeOf } = ledgers;

  async function saveLink(trx: AnyDb, link: Link, keep: boolean): Promise<void> {
    const db = tablesOf<TransferTables>(trx);
    const key = { payer: scopeColumn(scopeOf(link.payer.customerId)), invoice: keyOf(link.invoiceId) };
    await db
      .deleteFrom('checkout_transfers')
      .where((eb) => eb.and(key))
      .execute();
    const row = { ...key, owner: scopeColumn(scopeOf(link.ownerId)), link: JSON.stringify(link) };
    if (keep) await db.insertInto('checkout_transfers').values(row).execute();
  }

  async function arrive(trx: AnyDb, entry: LedgerEntry, link: Link, by?: Call): Promise<void> {
    const change = ({ entries }: Ledger): LedgerChange => ({
      entries: [arriving(entry, entries.get(entry.invoiceId), link)],
    });
    await ledgers.update(link.ownerId, change, { trx, by, transferred: true, country: link.payer.country });
  }

  async function move(trx: AnyDb, request: Move): Promise<void> {
    const { invoiceId, fromCustomerId, toCustomerId, by } = request;
    await lockBoth(trx, ledgers, request);
    const from = await readLedger(tablesOf(trx), scopeOf(fromCustomerId));
    const entry = from?.ledger.entries.get(invoiceId);
    if (!entry || entry.transfer === 'out')
      throw badRequest('That purchase has just been moved. Look again.');

    const earlier = (await linksOf(trx, 'owner', scopeOf(fromCustomerId))).find(
      (one) => one.invoiceId === invoiceId,
    );
    const country = entry.country ?? from?.country;
    if (entry.transfer === 'in' && !earlier) throw badRequest('That plan is over, and its payer was erased.');
    const payer = earlier?.payer ?? (country && { customerId: fromCustomerId, country });
    if (!payer)
      throw badRequest('DPI needs the country of the customer who paid. Refresh them with "country" first.');

    const link = { invoiceId, payer, ownerId: toCustomerId };
    await saveLink(trx, link, toCustomerId !== payer.customerId);
    const left: LedgerEntry = earlier ? leftBehind(entry) : { ...entry, transfer: 'out' };
    await ledgers.update(fromCustomerId, () => ({ entries: [left] }), { trx, by, transferred: true });
    await arrive(trx, entry, link, by);
  }

  /** What an erased customer was given goes back to whoever pays for it. What they gave away is still read by their ID. */
  async function onErase(trx: AnyDb, customerId: string, by: Call): Promise<void> {
    const { entries } = (await readLedger(tablesOf(trx), scopeOf(customerId)))?.ledger ?? EMPTY_LEDGER;
    for (const link of await linksOf(trx, 'owner', scopeOf(customerId))) {
      const [entry, ownerId] = [entries.get(link.invoiceId), link.payer.customerId];
      await saveLink(trx, link, false);
      if (entry && (await lockLedger(tablesOf(trx), scopeOf(ownerId))))
        await arrive(trx, entry, { ...link, ownerId }, by);
    }
    for (const link of await linksOf(trx, 'payer', scopeOf(customerId))) {
      const entry = entries.get(link.invoiceId);
      // The owner's entry is left to learn that it is over, while it still says otherwise.
      const owned = (await readLedger(tablesOf(trx), scopeOf(link.ownerId)))?.ledger.entries.get(
        link.invoiceId,
      );
      if (![entry, owned].some((one) => one && isLasting(one, config.now())))
        await saveLink(trx, link, false);
    }
  }

  const viewOf: Transfers['viewOf'] = (customerId, known, dpi, through) => {
    const links = (side: 'payer' | 'owner'): Promise<Link[]> =>
      through.query((db) => linksOf(db, side, scopeOf(customerId)));
    const hasMovedIn = (): boolean => [...known().entries.values()].some(({ transfer }) => transfer === 'in');
    const [ofPayers, givenAway] = [new Set<string>(), new Set<string>()];
    let firstCountry: string | undefined;

    async function addPayersRows(listing: Listing<Invoice>): Promise<void> {
      for (const { invoiceId, payer } of await links('owner')) {
        try {
          const { rows } = await dpi.listInvoices(payer);
          listing.rows.push(...rows.filter((row) => row.invoiceId === invoiceId));
          ofPayers.add(invoiceId);
        } catch (cause) {
          // DPI's words may name the payer, and these go to the owner's TV.
          const { code, retryable, samsungCode } = toCheckoutError(cause);
          const message = 'DPI could not be read for a purchase that was moved here.';
          const error = new CheckoutError(code, message, { retryable, samsungCode });
          // A payer whom DPI no longer serves must not stop the owner from buying.
          if (code !== 'dpi-refused') throw error;
          listing.problems.push(error);
        }
      }
    }

    return {
      dpi: {
        ...dpi,
        async listInvoices(buyer) {
          const listing = await dpi.listInvoices(buyer);
          // An erased payer's ledger has forgotten what they gave away.
          if (listing.rows.some(({ invoiceId }) => !known().entries.has(invoiceId))) {
            for (const { invoiceId } of await links('payer')) givenAway.add(invoiceId);
          }
          firstCountry ??= buyer.country;
          if (buyer.country === firstCountry && hasMovedIn()) await addPayersRows(listing);
          return listing;
        },
        async cancelSubscription(buyer, invoiceId) {
          const link = hasMovedIn()
            ? (await links('owner')).find((one) => one.invoiceId === invoiceId)
            : undefined;
          return dpi.cancelSubscription(link?.payer ?? buyer, invoiceId);
        },
      },
      adjust: ({ entries }, sales) =>
        sales.flatMap((sale): Sale | [] => {
          const entry = entries.get(sale.invoiceId);
          if (ofPayers.has(sale.invoiceId)) return entry?.transfer === 'in' ? withNews(entry, sale) : [];
          return !entry && givenAway.has(sale.invoiceId) ? Object.assign({ transfer: 'out' }, sale) : sale;
        }),
    };
  };

  return {
    viewOf,
    onErase,
    async transfer(trx, { entry, ...request }) {
      if (isFromDpi(entry)) await move(trx, { ...request, invoiceId: entry.invoiceId });
      return isFromDpi(entry);
    },
    async reclaim(payerId, productId) {
      for (const { invoiceId, ownerId } of await database.query((db) =>
        linksOf(db, 'payer', scopeOf(payerId)),
      )) {
        const entry = (await ledgers.read(payerId))?.ledger.entries.get(invoiceId);
        if (entry?.itemId !== productId || isLasting(entry, config.now())) continue;
        await database.transact((trx) =>
          move(trx, { invoiceId, fromCustomerId: ownerId, toCustomerId: payerId }),
        );
      }
    },
  };
}
