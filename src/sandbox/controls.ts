import { STATUS_CODES } from './dpi/codes.js';
import { charge, quote, zoneOf } from './orders.js';
import { changeStatus, renewNow } from './subscriptions.js';
import type { Controls, SandboxInvoice, SandboxStatus, SandboxSubscription } from './types.js';
import type { World } from './world.js';

function demand(condition: boolean, message: string): asserts condition {
  if (!condition) throw new Error(message);
}

function demandOneOf(control: string, value: unknown, allowed: unknown[]): void {
  demand(allowed.includes(value), `${control} takes one of ${JSON.stringify(allowed)}, not ${value}.`);
}

export function createControls(world: World): Controls {
  function done(name: keyof Controls, summary: unknown): void {
    world.save();
    world.record({ kind: 'control', name, ok: true, summary: String(summary) });
  }

  function set(name: keyof Controls, change: Partial<SandboxStatus>): void {
    Object.assign(world.status, change);
    done(name, Object.values(change)[0]);
  }

  function invoiceOf(invoiceId: string): SandboxInvoice {
    const invoice = world.invoice(invoiceId);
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
    nextPayment(nextPayment): void {
      demandOneOf('nextPayment', nextPayment, ['pay', 'cancel', 'fail', 'lose-result', null]);
      set('nextPayment', { nextPayment });
    },
    advanceClock(ms): void {
      const valid = Number.isFinite(ms) && new Date(world.now() + ms).getUTCFullYear() <= 9999;
      demand(valid, `advanceClock takes milliseconds that end before the year 10000, not ${ms}.`);
      world.status.clockOffset += ms;
      done('advanceClock', `to ${new Date(world.now()).toISOString()}`);
    },
    setCatalog(catalog): void {
      world.setCatalog(catalog);
      done('setCatalog', `${catalog.length} products`);
    },
    pay(itemId, customerId): string {
      const customer = customerId ?? world.status.account;
      demand(customer !== null, 'Nobody is signed in: call setAccount, or give pay a customer ID.');
      const { invoiceId } = charge(world, quote(world, itemId, customer, zoneOf(world.status.serverType)));
      done('pay', `${itemId} ${invoiceId}`);
      return invoiceId;
    },
    refund(invoiceId): void {
      const invoice = invoiceOf(invoiceId);
      invoice.refunded = true;
      if (invoice.subscription) {
        changeStatus(invoice.subscription, 'cancelled-by-admin', world.second());
        invoice.subscription.endsAt = Math.min(invoice.subscription.endsAt, world.second());
      }
      done('refund', invoiceId);
    },
    unapply(invoiceId): void {
      const invoice = invoiceOf(invoiceId);
      demand(!invoice.subscription, `Invoice ${invoiceId} is a subscription, which is always applied.`);
      invoice.applied = false;
      invoice.appliedAt = undefined;
      done('unapply', invoiceId);
    },
    renew(invoiceId): void {
      renewNow(subscriptionOf(invoiceId), world.second());
      done('renew', invoiceId);
    },
    failRenewal(invoiceId): void {
      changeStatus(subscriptionOf(invoiceId), 'payment-failed', world.second());
      done('failRenewal', invoiceId);
    },
    setSubscriptionStatus(invoiceId, status): void {
      demandOneOf('setSubscriptionStatus', status, Object.keys(STATUS_CODES));
      changeStatus(subscriptionOf(invoiceId), status, world.second());
      done('setSubscriptionStatus', `${invoiceId} ${status}`);
    },
    reset(): void {
      world.reset();
      done('reset', 'Back to the start');
    },
  };
}
