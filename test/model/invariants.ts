import { stamp } from '../../src/sandbox/time.js';

/** Whether the latest list that DPI gave for a customer had a plan that was running. */
export function planInLastList(sandbox, customerId) {
  const last = sandbox.log.findLast(
    ({ name, ok, request }) => name === 'invoice/list' && ok && request.CustomID === customerId,
  );
  // An empty list is accepted with a wrong check value too, which the log counts as a failure.
  return last?.response.InvoiceDetails.some(
    ({ SubscriptionInfo: plan }) =>
      plan && (plan.SubsStatus === '00' || plan.SubsEndTime > stamp(sandbox.now())),
  );
}

/** While DPI answers, a paid-up viewer whose purchase this TV has seen never reads `false`. */
export class AccessWatch {
  /** Kept for the end of the step, as the library swallows what a listener throws. */
  faults = [];

  constructor({ books, sandbox, machine }) {
    Object.assign(this, { books, sandbox, machine });
  }

  /** Until DPI is asked, a jump ahead cannot be told from time passing, and ends what cannot have renewed. */
  clockJumped() {
    for (const payment of this.books.payments) payment.seen &&= payment.renewing || payment.item === 'film';
  }

  check() {
    const { books, sandbox, machine } = this;
    if (!machine.running) return;
    const { checkout, viewer } = machine;
    const { activePurchases, error, syncing } = checkout.getState();
    const now = sandbox.now();
    books.catchUp(now);
    const payments = books.of(viewer.customerId);
    if (error) return;

    const seen = payments.filter((payment) => payment.seen);
    for (const [name, paidUp] of Object.entries(books.paidUp(seen, now))) {
      if (paidUp && checkout.has(name) === false) this.faults.push(`has('${name}') was false`);
    }
    // What a sync shows before it ends may yet fail to be saved.
    if (syncing || checkout.now() > now + 60_000) return;
    for (const payment of payments) {
      payment.seen ||= activePurchases.some(
        ({ invoiceId, endsAt }) =>
          invoiceId === payment.invoiceId && (payment.paidUntil ?? endsAt) === endsAt,
      );
    }
  }
}
