import type { Kysely } from 'kysely';
import { type CheckoutError, toCheckoutError } from '../../base/error.js';
import type { Backend, Customer, SyncReport } from '../../checkout/engine/ports.js';
import type { Requests } from '../../checkout/engine/wire.js';
import { EMPTY_LEDGER } from '../../checkout/ledger/ledger.js';
import { type Statement, statementOf } from '../../checkout/ledger/statement.js';
import { carryOver } from '../carry-over/carry-over.js';
import { neverErased } from '../ledger/erased-credits.js';
import { readLedger } from '../ledger/read.js';
import type { LedgerTables } from '../ledger/tables.js';
import { cancelSubscription } from '../refresh/cancel.js';
import type { Services } from '../services.js';

/** A reply before its errors are put in the wire's form. */
export type Answer = Partial<SyncReport> & { carryOver?: boolean };

export type Answers = {
  [Call in keyof Requests]: (customer: Customer, request: Requests[Call]) => Promise<Answer>;
};

/** These are the server's own failures. Any other is DPI's, which the last known state rides out. */
function isOurs({ code }: CheckoutError): boolean {
  return code.startsWith('storage-') || code === 'unexpected';
}

export function createAnswers(services: Services): Answers {
  const { config, database, engineWith, storeWith, catalogs, scopeOf } = services;
  const { now, products, carryOverBalances } = config;
  /** Each write keeps the TV's country, without which DPI cannot be asked while the TV is off. */
  const engineFor = ({ country }: Customer): Backend => engineWith({ country });

  /** With DPI down a sync commits nothing, and a customer from release 0.1.0 must get a country all the same. */
  async function lastKnown(customer: Customer): Promise<Statement> {
    const scope = scopeOf(customer.customerId);
    const stored = await database.query((db: Kysely<LedgerTables>) => readLedger(db, scope));
    if (stored && !stored.country) await storeWith({ country: customer.country }).update(scope, () => ({}));
    return statementOf(stored?.ledger ?? EMPTY_LEDGER, now(), products);
  }

  return {
    async sync(customer, { resting }) {
      try {
        const report = await engineFor(customer).sync(customer, { resting });
        const outage = report.problems.find(({ code }) => code === 'storage-unavailable');
        if (outage) throw outage;
        return { ...report, time: now(), carryOver: carryOverBalances };
      } catch (cause) {
        const error = toCheckoutError(cause);
        if (isOurs(error)) throw error;
        return { statement: await lastKnown(customer), resting: [], problems: [], error, time: now() };
      }
    },
    order: async (customer, { orderId, productId }) => ({
      statement: await engineFor(customer).placeOrder(
        customer,
        orderId,
        await catalogs.product(customer.country, productId),
      ),
    }),
    payment: async (customer, { orderId, ...report }) => ({
      statement: await engineFor(customer).reportPayment(customer, orderId, report),
    }),
    spend: async (customer, { balance, amount, requestId }) => ({
      statement: await engineFor(customer).spend(customer, balance, amount, requestId),
    }),
    cancel: async (customer, { invoiceId }) => ({
      statement: await cancelSubscription(services, customer, invoiceId),
    }),
    async 'carry-over'({ customerId, country }, { invoiceIds, balances }) {
      const scope = scopeOf(customerId);
      const uncredited = await database.query((db: Kysely<LedgerTables>) =>
        neverErased(db, scope, invoiceIds),
      );
      const claim = { invoiceIds: uncredited, balances };
      const ledger = await storeWith({ country }).update(scope, (latest) =>
        carryOverBalances ? carryOver(latest, claim, products, now()) : {},
      );
      return { statement: statementOf(ledger, now(), products) };
    },
  };
}
