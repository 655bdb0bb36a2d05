const DAY = 86_400_000;
const WEEK = 7 * DAY;
export const COINS_PER_PACK = 100;

/** Passes run one after another. One that was unapplied before the app heard of its start runs from one of its applies. */
function endOfPasses(passes, pickApply) {
  const starts = passes.filter(({ applies }) => applies.length).map(({ applies }) => pickApply(...applies));
  return starts.sort((a, b) => a - b).reduce((end, start) => Math.max(end, start) + DAY, 0);
}

/** What each account paid for and spent, kept by plain arithmetic. It shares no code with the engine. */
export class Books {
  payments = [];
  spends = [];
  /** How late renewals are charged. */
  delay = 0;

  pay(account, item, invoiceId, now) {
    const paidAt = Math.floor(now / 1000) * 1000;
    const payment = { account, item, invoiceId, paidAt, refunded: false, applies: [] };
    if (item === 'week') Object.assign(payment, { renewing: true, paidUntil: paidAt + WEEK });
    this.payments.push(payment);
  }

  /** Charges the renewals that have fallen due. */
  catchUp(now) {
    for (const payment of this.payments) {
      while (payment.renewing && payment.paidUntil + this.delay <= now) payment.paidUntil += WEEK;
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

  /** Which entitlements these payments surely cover at `now`, with no grace. */
  paidUp(payments, now) {
    const standing = (item) => payments.filter((payment) => payment.item === item && !payment.refunded);
    return {
      film: standing('film').length > 0,
      week: standing('week').some((payment) => now < payment.paidUntil),
      pass: now < endOfPasses(standing('pass'), Math.min),
    };
  }

  /** What the account must have once every fault has cleared. */
  due(account, now) {
    const standing = (item) => this.of(account, item).filter((payment) => !payment.refunded);
    return {
      gold: standing('coins').length * COINS_PER_PACK - this.spent(account),
      film: standing('film').length > 0,
      week: standing('week').some((payment) => payment.renewing || now < payment.paidUntil),
      passAtLeast: now < endOfPasses(standing('pass'), Math.min),
      passAtMost: now < endOfPasses(standing('pass'), Math.max),
    };
  }
}
