import { CheckoutError } from '../../base/error.js';
import type { DpiClient } from '../../dpi/client.js';
import type { Zone } from '../../dpi/types.js';
import { recordSpend } from '../ledger/balances.js';
import { own } from '../ledger/by-name.js';
import type { Scope } from '../ledger/ledger.js';
import { type Ledger, type LedgerChange, reviseEntries } from '../ledger/ledger.js';
import { orderFor, recordOrder, recordPayment } from '../ledger/orders.js';
import { grantOf, type ProductTable, toProductListing, withPresentation } from '../ledger/products.js';
import { type Statement, standaloneStatementOf, statementOf } from '../ledger/statement.js';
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

  async function commit(
    customer: Customer,
    change: (ledger: Ledger) => LedgerChange,
    requestId?: string,
  ): Promise<Statement> {
    return statement(await store.update(scopeOf(customer), change, requestId));
  }

  /** A plan that could not be saved can be cancelled all the same, by DPI's list. */
  async function isCancellable(customer: Customer, invoiceId: string): Promise<boolean> {
    const ledger = await store.read(scopeOf(customer)).catch(() => undefined);
    const entry = ledger?.entries.get(invoiceId);
    if (entry) return !!entry.subscription && (entry.source || 'samsung-checkout') === 'samsung-checkout';
    const { rows } = await dpi(customer.zone).listInvoices(customer);
    return rows.some((row) => row.invoiceId === invoiceId && row.subscription);
  }

  return {
    async catalog({ zone, country }, onPage) {
      const listing = await dpi(zone).listItems(
        country,
        onPage && ((rows) => onPage(toProductListing(products, { rows, problems: [] }).products)),
      );
      return toProductListing(products, listing);
    },

    withCurrentSettings: (product) =>
      withPresentation(
        { ...product, presentation: undefined, grant: grantOf(products, product.id, product.type) },
        own(products, product.id),
      ),

    lastKnown: async (customer) => statement(await store.read(scopeOf(customer))),

    async sync(customer, request) {
      const { ledger, problems, resting } = await reconcile({
        dpi: dpi(customer.zone),
        buyer: customer,
        table: products,
        observe: options.observe || observe,
        resting: request.resting,
        background: request.background,
        now,
        tvClock,
        read: () => store.read(scopeOf(customer)),
        onUnsaved: (unsaved) => request.onChange?.(statement(unsaved)),
        async commit(change) {
          const committed = await store.update(scopeOf(customer), change);
          request.onChange?.(statement(committed));
          return committed;
        },
      });
      return {
        statement: statement(ledger),
        problems: problems.concat(ledger.damage || []),
        resting,
      };
    },

    placeOrder: (customer, orderId, product) =>
      commit(customer, (ledger) =>
        recordOrder(ledger, {
          ...orderFor(orderId, product, now()),
          clockChecked: tvClock?.isChecked() ?? true,
        }),
      ),

    reportPayment: (customer, orderId, report) =>
      commit(customer, (ledger) => recordPayment(ledger, orderId, report)),

    spend: (customer, balance, amount, requestId) =>
      commit(
        customer,
        (ledger) => recordSpend(ledger, { balance, amount, requestId, spentAt: now() }),
        requestId,
      ),

    async cancelSubscription(customer, invoiceId) {
      if (!(await isCancellable(customer, invoiceId))) throw unknownSubscription(invoiceId);
      await dpi(customer.zone).cancelSubscription(customer, invoiceId);
      return commit(customer, (ledger) =>
        reviseEntries(ledger, [invoiceId], () => ({
          subscription: { status: 'cancelled-by-buyer', renews: false },
        })),
      );
    },
  };
}
