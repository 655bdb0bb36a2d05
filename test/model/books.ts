const DAY = 86_400_000;
const WEEK = 7 * DAY;
export const COINS_PER_PACK = 100;

/** What each account paid for and spent, kept by plain arithmetic. It shares no code with the engine. */
export class Books {
  payments = [];
  spends = [];

  pay(account, item, invoiceId, now) {
    const paidAt = Math.floor(now / 1000) * 1000;
    const payment = { account, item, invoiceId, paidAt, refunded: false, applies: [] };
    if (item === 'week') Object.assign(payment, { renewing: true, paidUntil: paidAt + WEEK });
    this.payments.push(payment);
  }

  /** Charges the renewals that have fallen due. */
  catchUp(now) {
    for (const payment of this.payments) {
      while (payment.renewing && payment.paidUntil <= now) payment.paidUntil += WEEK;
    }
  }

  renew(payment, now) {
    payment.paidUntil = Math.max(payment.paidUntil, Math.floor(now / 1000) * 1000) + WEEK;
    payment.renewing = true;
  }

  refund(payment) {
    Object.assign(payment, { refunded: true, renewing: false });
  }

  of(account, item) {
    return this.payments.filter((payment) => payment.account === account && (!item || payment.item === item));
  }

  spent(account, states = ['done']) {
    const mine = this.spends.filter((spend) => spend.account === account && states.includes(spend.state));
    return mine.reduce((sum, spend) => sum + spend.amount, 0);
  }

  /** The most that the app may show at any moment, when it may not have heard of a refund. */
  ceiling(account) {
    const standing = this.of(account, 'coins').filter((payment) => !payment.refundAudited);
    return standing.length * COINS_PER_PACK - this.spent(account);
  }

  /** What the account must have once every fault has cleared. */
  due(account, now) {
    const standing = (item) => this.of(account, item).filter((payment) => !payment.refunded);
    // A pass that was unapplied before the app had heard of its start runs from one of its applies.
    const running = (payment) => payment.applies.map((at) => now < at + DAY);
    return {
      gold: standing('coins').length * COINS_PER_PACK - this.spent(account),
      film: standing('film').length > 0,
      week: standing('week').some((payment) => now < payment.paidUntil),
      passAtLeast: standing('pass').some((payment) => running(payment).every(Boolean)),
      passAtMost: standing('pass').some((payment) => running(payment).some(Boolean)),
    };
  }
}
