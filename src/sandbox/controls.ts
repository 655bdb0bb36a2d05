import { checkAssumptions } from './assumptions.js';
import { demand, demandOneOf } from './demand.js';
import { STATUS_CODES } from './dpi/codes.js';
import { checkFault } from './faults.js';
import { charge, quote, zoneOf } from './orders.js';
import { DEFAULT_LISTING_DELAY_MS, PAYMENT_OUTCOMES } from './outcomes.js';
import { isDecimal } from './prices.js';
import type { SandboxState } from './sandbox-state.js';
import { changeStatus, renewNow } from './subscriptions.js';
import type { Controls, SandboxInvoice, SandboxStatus, SandboxSubscription } from './types.js';

export function createControls(state: SandboxState): Controls {
  const done = (name: keyof Controls, summary: unknown): void => state.recordControl(name, summary);

  function set(name: keyof Controls, change: Partial<SandboxStatus>): void {
    Object.assign(state.status, change);
    done(name, Object.values(change)[0]);
  }

  function demandClockMove(name: keyof Controls, ms: number): void {
    const valid = Number.isFinite(ms) && new Date(state.now() + ms).getUTCFullYear() <= 9999;
    demand(valid, `${name} takes milliseconds that end before the year 10000, not ${ms}.`);
  }

  function invoiceOf(invoiceId: string): SandboxInvoice {
    const invoice = state.invoice(invoiceId);
    demand(invoice !== undefined, `The sandbox has no invoice "${invoiceId}".`);
    return invoice;
  }

  function subscriptionOf(invoiceId: string): SandboxSubscription {
    const { subscription, itemId, refunded } = invoiceOf(invoiceId);
    demand(subscription !== undefined, `Invoice ${invoiceId} is for ${itemId}, which is not a subscription.`);
    demand(!refunded, `Subscription ${invoiceId} was refunded, and stays ended.`);
    return subscription;
  }

  return {
    setAccount(account): void {
      const valid = account === null || (typeof account === 'string' && account !== '');
      demand(valid, 'setAccount takes a UID, or null to sign out.');
      set('setAccount', { account });
    },
    setCountry(country): void {
      demand(/^[A-Z]{2}$/.test(country), `setCountry takes two capitals, such as "DE", not "${country}".`);
      set('setCountry', { country });
    },
    setServerType(serverType): void {
      demandOneOf('setServerType', serverType, [0, 1, 2]);
      set('setServerType', { serverType });
    },
    setOnline(online): void {
      demandOneOf('setOnline', online, [true, false]);
      set('setOnline', { online });
    },
    setStorage(storage): void {
      demandOneOf('setStorage', storage, ['working', 'full', 'unavailable']);
      set('setStorage', { storage });
    },
    nextPayment(nextPayment, { ms = DEFAULT_LISTING_DELAY_MS } = {}): void {
      demandOneOf('nextPayment', nextPayment, [...Object.keys(PAYMENT_OUTCOMES), null]);
      demand(Number.isFinite(ms) && ms >= 0, `nextPayment's "ms" takes milliseconds from 0, not ${ms}.`);
      set('nextPayment', { nextPayment, listingDelay: ms });
    },
    injectFault(wanted): void {
      const fault = checkFault(wanted);
      state.faults.push(fault);
      done('injectFault', `${fault.fault} on ${fault.call}, times: ${fault.times}`);
    },
    clearFaults(): void {
      state.lastingFaults.clear();
      state.login.fault = null;
      state.web.fault = null;
      done('clearFaults', `${state.faults.splice(0).length} cleared`);
    },
    setAssumptions(changes): void {
      checkAssumptions(changes);
      Object.assign(state.assumptions, changes);
      done('setAssumptions', JSON.stringify(changes));
    },
    setTvClockError(tvClockError): void {
      demandClockMove('setTvClockError', tvClockError);
      set('setTvClockError', { tvClockError });
    },
    advanceClock(ms): void {
      demandClockMove('advanceClock', ms);
      state.status.clockOffset += ms;
      done('advanceClock', `to ${new Date(state.now()).toISOString()}`);
    },
    setRenewalDelay(renewalDelay, { announced = true } = {}): void {
      demand(renewalDelay >= 0, `setRenewalDelay takes milliseconds from 0, not ${renewalDelay}.`);
      demandClockMove('setRenewalDelay', renewalDelay);
      state.chargeDueRenewals();
      set('setRenewalDelay', { renewalDelay, renewalDelayAnnounced: announced });
    },
    setCatalog(catalog, { remember = true } = {}): void {
      state.setCatalog(catalog, remember);
      done('setCatalog', `${catalog.length} products`);
    },
    pay(itemId, customerId, { price, dynamicProductId } = {}): string {
      const customer = customerId ?? state.status.account;
      demand(customer !== null, 'Nobody is signed in: call setAccount, or give pay a customer ID.');
      const order = quote(state, itemId, customer, zoneOf(state.status.serverType));
      demand(price === undefined || isDecimal(price), `pay takes a decimal string as "price", not ${price}.`);
      if (dynamicProductId !== undefined) {
        demand(
          order.product.type === 'dynamic',
          `${itemId} is not dynamic, so it has no "dynamicProductId".`,
        );
        order.dynamic = { dynmcProductID: dynamicProductId };
      }
      const { invoiceId } = charge(state, { ...order, price: price ?? order.price });
      done('pay', `${itemId} ${invoiceId}`);
      return invoiceId;
    },
    refund(invoiceId): void {
      const invoice = invoiceOf(invoiceId);
      invoice.refunded = true;
      if (invoice.subscription) {
        changeStatus(invoice.subscription, 'cancelled-by-admin', state.second());
        if (state.assumptions.refundEndsPlan) {
          invoice.subscription.endsAt = Math.min(invoice.subscription.endsAt, state.second());
        }
      }
      done('refund', invoiceId);
    },
    undoRefund(invoiceId): void {
      const invoice = invoiceOf(invoiceId);
      demand(invoice.refunded, `Invoice ${invoiceId} was not refunded.`);
      demand(!invoice.subscription, `Subscription ${invoiceId} was refunded, and stays ended.`);
      invoice.refunded = false;
      done('undoRefund', invoiceId);
    },
    unapply(invoiceId): void {
      const invoice = invoiceOf(invoiceId);
      demand(!invoice.subscription, `Invoice ${invoiceId} is a subscription, which is always applied.`);
      invoice.applied = false;
      invoice.appliedAt = undefined;
      done('unapply', invoiceId);
    },
    renew(invoiceId): void {
      renewNow(subscriptionOf(invoiceId), state.second());
      done('renew', invoiceId);
    },
    failRenewal(invoiceId): void {
      changeStatus(subscriptionOf(invoiceId), 'payment-failed', state.second());
      done('failRenewal', invoiceId);
    },
    setSubscriptionStatus(invoiceId, status): void {
      demandOneOf('setSubscriptionStatus', status, Object.keys(STATUS_CODES));
      changeStatus(subscriptionOf(invoiceId), status, state.second());
      done('setSubscriptionStatus', `${invoiceId} ${status}`);
    },
    reset(): void {
      state.reset();
      done('reset', 'Back to the start');
    },
  };
}
