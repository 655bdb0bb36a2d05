import * as v from 'valibot';
import { own } from '../../../../checkout/ledger/by-name.js';
import type { Ledger, LedgerChange, LedgerEntry, Order } from '../../../../checkout/ledger/ledger.js';
import { orderFor } from '../../../../checkout/ledger/orders.js';
import { type OperationsFor, operation, type Reasoned, type ServerContext } from '../../../core/feature.js';
import { heldEntries, isHeld } from '../../../core/ledger/invoices.js';
import type { CustomerHoldings } from '../../../core/ledger/read.js';
import type { LedgerDb } from '../../../core/ledger/tables.js';
import { reply } from '../../../core/replies.js';
import { flag, name, page, text } from '../../../core/requests.js';
import { tenantKey } from '../../../platform/database/keys.js';
import { type Page, pageOf } from '../../../platform/database/page.js';
import { badRequest } from '../../../platform/http/replies.js';
import { asTitle } from './observe.js';
import { comparePrices, type DynamicProducts, toProduct } from './titles.js';

export interface HeldInvoice {
  customerId: string;
  invoiceId: string;
  productId: string;
  price: string;
  currency: string;
  orderedAt: number;
  /** The titles that it may be for. */
  heldFor: string[];
}

interface Settlement {
  invoiceId: string;
  titleId: string;
  /** Allows a title that costs more than was paid, as after a coupon. */
  force?: boolean;
}

/** Every way in which the title could have been sold: the customer's own orders first, the latest of them first. */
function possibleOrders(
  ledger: Ledger,
  entry: LedgerEntry,
  titleId: string,
  products: DynamicProducts,
): Order[] {
  const placed = [...ledger.orders.values()].filter((order) => !order.invoiceId).reverse();
  const parent = own(products, entry.itemId);
  const title = Array.isArray(parent?.titles) ? parent.titles.find(({ id }) => id === titleId) : undefined;
  const listed = Object.keys(title?.prices ?? {})
    .flatMap((country) => (parent && title && toProduct(entry.itemId, parent, title, country)) || [])
    // No TV's order can have this ID, as theirs hold no colon.
    .map((product) => orderFor(`settled:${entry.invoiceId}`, product, entry.orderedAt));
  return [...placed, ...listed].filter(
    (order) => order.itemId === titleId && order.dynamic?.itemId === entry.itemId,
  );
}

/** Ties a held invoice to a title. The next sync or refresh verifies, grants and applies it like any other. */
function settle(
  ledger: Ledger,
  { invoiceId, titleId, force }: Settlement,
  products: DynamicProducts,
): LedgerChange {
  const entry = ledger.entries.get(invoiceId);
  if (!entry || !isHeld(entry)) throw badRequest(`This customer has no held invoice ${invoiceId}.`);
  const orders = possibleOrders(ledger, entry, titleId, products);
  const [likeliest] = orders;
  if (!likeliest)
    throw badRequest(`${titleId} is neither a title of ${entry.itemId} nor one that this customer ordered.`);

  const covered = orders.find(
    ({ price, currency }) => currency === entry.currency && comparePrices(price, entry.price) <= 0,
  );
  if (!covered && !force) {
    throw badRequest(
      `${titleId} costs ${likeliest.price} ${likeliest.currency}, and ${entry.price} ${entry.currency} was paid. If that is right, force it (--force).`,
    );
  }
  const order = { ...(covered ?? likeliest), invoiceId };
  return { orders: [order], entries: [{ ...entry, ...asTitle(entry, order) }] };
}

export interface HeldOperations {
  /** Paid invoices for dynamic titles that no one order accounts for. */
  held(request?: Page): Promise<{ invoices: HeldInvoice[] }>;
  /** Says which title a held invoice paid for. `force` allows one that costs more than was paid. */
  settle(
    request: { customerId: string; invoiceId: string; titleId: string; force?: boolean } & Reasoned,
  ): Promise<CustomerHoldings>;
}

const heldInvoice = v.object({
  customerId: reply.text,
  invoiceId: reply.text,
  productId: reply.text,
  price: reply.text,
  currency: reply.text,
  orderedAt: reply.time,
  heldFor: v.array(reply.text),
});

export async function heldInvoices({ config, database }: ServerContext, page: Page): Promise<HeldInvoice[]> {
  const held = await database.query((db: LedgerDb) => heldEntries(db, tenantKey(config), pageOf(page)));
  return held.map(([customerId, { invoiceId, itemId, price, currency, orderedAt, heldFor = [] }]) => {
    return { customerId, invoiceId, productId: itemId, price, currency, orderedAt, heldFor };
  });
}

export function heldOperations(
  context: ServerContext,
  products: DynamicProducts,
): OperationsFor<HeldOperations> {
  const { ledgers } = context;
  return {
    held: operation({
      summary: 'List the invoices that wait to be settled',
      input: v.object(page),
      output: v.object({ invoices: v.array(heldInvoice) }),
      role: 'read',
      run: async (request) => ({ invoices: await heldInvoices(context, request) }),
    }),
    settle: operation({
      summary: 'Say which title a held invoice paid for',
      input: v.object({ customerId: name, invoiceId: text, titleId: text, force: v.optional(flag) }),
      output: reply.holdings,
      role: 'support',
      changes: true,
      async run({ customerId, ...settlement }, by) {
        await ledgers.update(customerId, (ledger) => settle(ledger, settlement, products), {
          mustExist: true,
          by,
        });
        return ledgers.holdings(customerId);
      },
    }),
  };
}
