import { CheckoutError } from '../../base/error.js';
import type { DpiClient } from '../../dpi/client.js';
import type { Zone } from '../../dpi/types.js';
import { recordSpend } from '../ledger/balances.js';
import { currentEntries } from '../ledger/current-entries.js';
import { requireNotHeld } from '../ledger/for-sale.js';
import { holdingsOf } from '../ledger/holdings.js';
import type { Ledger, LedgerChange, Scope } from '../ledger/ledger.js';
import { orderFor, recordOrder, recordPayment } from '../ledger/orders.js';
import { type ProductTable, toProductListing, withSettings } from '../ledger/products.js';
import { invoicesReplacedBy } from '../ledger/replacements.js';
import { type Statement, standaloneStatementOf, statementOf } from '../ledger/statement.js';
import { isFromDpi } from '../ledger/terms.js';
import type { OfferedProduct, Product } from '../ledger/types.js';
import { recordCancellation } from './cancel.js';
import { buyerOf } from './countries.js';
import { pauseAfter } from './long-history.js';
import { observe } from './observe.js';
import type { Backend, Customer, LedgerStore, TvClock } from './ports.js';
import { reconcile } from './reconcile.js';

export interface EngineOptions {
  appId: string;
  products: ProductTable;
  dpi(zone: Zone): DpiClient;
  store: LedgerStore;
  now(): number;
  /** Set on a TV. Without it, `now` is taken for the real time. */
  tvClock?: TvClock;
  /** The server's own, which also knows dynamic products. */
  observe?: typeof observe;
}

export function unknownSubscription(id: string): CheckoutError {
  return new CheckoutError(
    'unknown-subscription',
    `${id} is not a Samsung Checkout subscription of this viewer.`,
  );
}

/** The rules, over a DPI client and a ledger. It keeps nothing itself, so any number can share one store. */
export function createEngine(options: EngineOptions): Backend {
  const { appId, products, dpi, store, now, tvClock } = options;
  const scopeOf = ({ zone, customerId }: Customer): Scope => ({ appId, zone, customerId });

  const statement = (ledger: Ledger): Statement =>
    (tvClock ? standaloneStatementOf : statementOf)(ledger, now(), products);

  /** On a TV, keys get a turn before and after a long statement is made. */
  async function statementInTurn(ledger: Ledger): Promise<Statement> {
    const size = tvClock ? ledger.entries.size : 0;
    await pauseAfter(size);
    const made = statement(ledger);
    await pauseAfter(size);
    return made;
  }

  async function commit(
    customer: Customer,
    change: (ledger: Ledger) => LedgerChange,
    requestId?: string,
  ): Promise<Statement> {
    return statementInTurn(await store.update(scopeOf(customer), change, requestId));
  }

  /** A plan that could not be saved can be cancelled all the same, by DPI's list. */
  async function canCancel(
    customer: Customer,
    ledger: Ledger | undefined,
    invoiceId: string,
  ): Promise<boolean> {
    const entry = ledger?.entries.get(invoiceId);
    if (entry) return !!entry.subscription && isFromDpi(entry);
    const { rows } = await dpi(customer.zone).listInvoices(customer);
    return rows.some((row) => row.invoiceId === invoiceId && row.subscription);
  }

  /** The plans that an order may replace. It throws for an outside plan, whose rules older TVs do not know. */
  function checkOrder(ledger: Ledger, product: Product): string[] {
    if (product.type !== 'subscription' && product.type !== 'limited-period') return [];
    const offer = holdingsOf([product], statement(ledger), now(), true).view.products[0] as OfferedProduct;
    if (offer.blockedBy?.billedBy) requireNotHeld({ ...offer, pending: false });
    return invoicesReplacedBy(offer);
  }

  return {
    async catalog({ zone, country }, onPage) {
      const listing = await dpi(zone).listItems(
        country,
        onPage && ((rows) => onPage(toProductListing(products, { rows, problems: [] }).products)),
      );
      return toProductListing(products, listing);
    },

    withCurrentSettings: (product) => withSettings(product, products),

    plansOfOthers: async (customer) =>
      currentEntries((await store.plansOfOthers?.(scopeOf(customer))) || [], products),

    lastKnown: async (customer) => statementInTurn(await store.read(scopeOf(customer))),

    async sync(customer, request) {
      const commitQuietly = (change: (ledger: Ledger) => LedgerChange): Promise<Ledger> =>
        store.update(scopeOf(customer), change);
      let shown: Statement | undefined;
      const { ledger, problems, resting } = await reconcile({
        dpi: dpi(customer.zone),
        buyer: customer,
        knownCountry: request.knownCountry,
        table: products,
        observe: options.observe || observe,
        resting: request.resting,
        background: request.background,
        now,
        tvClock,
        read: () => store.read(scopeOf(customer)),
        onUnsaved: (unsaved) => request.onChange?.(statement(unsaved)),
        commitQuietly,
        async commit(change) {
          const committed = await commitQuietly(change);
          if (!request.onChange) return committed;
          shown = await statementInTurn(committed);
          request.onChange(shown);
          await pauseAfter(committed.entries.size);
          return committed;
        },
      });
      return {
        // The very statement that was shown, so that nothing is worked out from it twice.
        statement: shown?.revision === ledger.revision ? shown : statement(ledger),
        problems: problems.concat(ledger.damage || []),
        resting,
      };
    },

    placeOrder: (customer, orderId, product, agreed = []) =>
      commit(customer, (ledger) => {
        const replaces = checkOrder(ledger, product).filter((invoiceId) => agreed.includes(invoiceId));
        return recordOrder(ledger, {
          ...orderFor(orderId, product, now()),
          clockChecked: tvClock?.isChecked() ?? true,
          country: customer.country,
          replaces: replaces.length ? replaces : undefined,
        });
      }),

    reportPayment: (customer, orderId, report) =>
      commit(customer, (ledger) => recordPayment(ledger, orderId, report)),

    spend: (customer, balance, amount, requestId) =>
      commit(
        customer,
        (ledger) => recordSpend(ledger, { balance, amount, requestId, spentAt: now() }),
        requestId,
      ),

    async cancelSubscription(customer, invoiceId) {
      const known = await store.read(scopeOf(customer)).catch(() => undefined);
      if (!(await canCancel(customer, known, invoiceId))) throw unknownSubscription(invoiceId);
      await dpi(customer.zone).cancelSubscription(buyerOf(customer, known, invoiceId), invoiceId);
      return commit(customer, (ledger) => recordCancellation(ledger, invoiceId));
    },
  };
}
