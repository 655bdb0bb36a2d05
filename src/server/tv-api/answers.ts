import type { Customer, SyncReport } from '../../checkout/engine/ports.js';
import type { Requests } from '../../checkout/engine/wire.js';
import { statementOf } from '../../checkout/ledger/statement.js';
import { type CheckoutError, toCheckoutError } from '../../dpi/error.js';
import { carryOver } from '../carry-over/carry-over.js';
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

export function createAnswers({ config, engine, store, catalogs, scopeOf }: Services): Answers {
  const { now, products, carryOverBalances } = config;
  return {
    async sync(customer, { resting }) {
      try {
        const report = await engine.sync(customer, { resting });
        const outage = report.problems.find(({ code }) => code === 'storage-unavailable');
        if (outage) throw outage;
        return { ...report, time: now(), carryOver: carryOverBalances };
      } catch (cause) {
        const error = toCheckoutError(cause);
        if (isOurs(error)) throw error;
        return { statement: await engine.lastKnown(customer), resting: [], problems: [], error, time: now() };
      }
    },
    order: async (customer, { orderId, productId }) => ({
      statement: await engine.placeOrder(
        customer,
        orderId,
        await catalogs.product(customer.country, productId),
      ),
    }),
    payment: async (customer, { orderId, ...report }) => ({
      statement: await engine.reportPayment(customer, orderId, report),
    }),
    spend: async (customer, { balance, amount, requestId }) => ({
      statement: await engine.spend(customer, balance, amount, requestId),
    }),
    cancel: async (customer, { invoiceId }) => ({
      statement: await engine.cancelSubscription(customer, invoiceId),
    }),
    async 'carry-over'({ customerId }, claim) {
      const ledger = await store.update(scopeOf(customerId), (latest) =>
        carryOverBalances ? carryOver(latest, claim, products, now()) : {},
      );
      return { statement: statementOf(ledger, now(), products) };
    },
  };
}
