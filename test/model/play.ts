import { expect } from 'vitest';
import { createSandbox } from '../../src/sandbox/index.js';
import { Books } from './books.js';
import { ACCOUNTS } from './commands.js';
import { AccessWatch, planInLastList } from './invariants.js';
import { Machine, memoryStore } from './machine.js';
import { playSteps } from './steps.js';

const DAY = 86_400_000;
const CATALOG = [
  { id: 'coins', title: 'Coins', type: 'consumable', price: '1' },
  { id: 'film', title: 'Film', type: 'non-consumable', price: '2' },
  { id: 'pass', title: 'Pass', type: 'limited-period', price: '3', periodMinutes: 1440 },
  { id: 'week', title: 'Week', type: 'subscription', price: '4', cycle: { unit: 'week', every: 1 } },
];

let plays = 0;

/** One sequence: the app against the sandbox, with the books kept beside them. */
class Play {
  books = new Books();
  // An app of its own, so that sequences can share a database.
  sandbox = createSandbox({ appId: `${++plays}`, catalog: CATALOG, now: () => Date.now() });
  account = ACCOUNTS[0];
  auditedAt = this.sandbox.now();

  constructor(openStore) {
    this.machine = new Machine(this.sandbox, openStore);
    const secondStore = memoryStore();
    this.second = new Machine(this.sandbox, () => secondStore);
    this.watch = new AccessWatch(this);
    this.machine.onState = () => this.watch.check();
    this.sandbox.setAccount(this.account);
    // DPI's own record is read, as an apply whose reply is lost or cut off takes effect too.
    this.sandbox.subscribe(({ name }) => {
      if (name !== 'invoice/apply') return;
      for (const { invoiceId, appliedAt } of this.sandbox.invoices()) {
        const payment = this.books.payments.find((one) => one.invoiceId === invoiceId);
        if (appliedAt && payment && !payment.audited) payment.applies.push(appliedAt);
      }
    });
    globalThis.webapis = this.sandbox.webapis;
  }

  /** Acts on one of the payments that DPI still lists, if any suits. */
  onPayment(which, suits, act) {
    this.books.catchUp(this.sandbox.now());
    const listed = this.books.payments.filter(
      (payment) => !payment.agedOut && !payment.refunded && suits(payment),
    );
    if (listed.length) act(listed[which % listed.length]);
  }

  crash = () => this.machine.crash();
  overlap = () => void (this.machine.running && this.machine.checkout.sync());
  network = ({ online }) => this.sandbox.setOnline(online);
  fault = ({ fault: [call, fault], times }) => this.sandbox.injectFault({ call, fault, times });
  sync = () => this.machine.finish(this.machine.checkout.sync());
  pay = ({ item }) => this.books.pay(this.account, item, this.sandbox.pay(item), this.sandbox.now());

  /** DPI forgets after 90 days, so a TV must have synced by then; the docs state that limit. */
  async wait({ ms }) {
    if (this.sandbox.now() + ms - this.auditedAt > 85 * DAY) await this.audit();
    this.sandbox.advanceClock(ms);
    for (const payment of this.books.payments) {
      payment.agedOut =
        ['coins', 'pass'].includes(payment.item) && this.sandbox.now() - payment.paidAt >= 89 * DAY;
    }
  }
  nearRenewal({ which, past }) {
    this.books.catchUp(this.sandbox.now());
    const plans = this.books.payments.filter(({ renewing }) => renewing);
    const ms = plans.length && plans[which % plans.length].paidUntil + past - this.sandbox.now();
    return ms > 0 && this.wait({ ms: Math.min(ms, 12 * DAY) });
  }
  /** Chance alone seldom brings these three together. */
  async buyWhileOverdue({ which }) {
    this.delayRenewals({ ms: 5 * DAY, announced: false });
    await this.nearRenewal({ which, past: 4 * DAY });
    if (this.machine.running) await this.buy({ item: 'week', charged: true, says: 'paid' });
  }
  delayRenewals({ ms, announced }) {
    this.books.catchUp(this.sandbox.now());
    this.books.delay = ms;
    this.sandbox.setRenewalDelay(ms, { announced });
  }
  disk({ failures }) {
    this.machine.diskFailures = failures;
  }
  setClock({ error }) {
    this.machine.clockError = error;
    this.watch.clockJumped();
  }
  switch({ account }) {
    this.account = account;
    this.sandbox.setAccount(account);
  }
  refund({ which }) {
    this.onPayment(which, Boolean, (payment) => {
      this.sandbox.refund(payment.invoiceId);
      this.books.refund(payment);
    });
  }
  unapply({ which }) {
    this.onPayment(
      which,
      ({ item }) => item !== 'week',
      ({ invoiceId }) => this.sandbox.unapply(invoiceId),
    );
  }
  renew({ which }) {
    this.onPayment(
      which,
      ({ item }) => item === 'week',
      (payment) => {
        this.sandbox.renew(payment.invoiceId);
        // A plan that had stopped is a new purchase to the TV.
        payment.seen &&= payment.renewing;
        this.books.renew(payment, this.sandbox.now());
      },
    );
  }
  failRenewal({ which }) {
    this.onPayment(
      which,
      ({ item }) => item === 'week',
      (payment) => {
        this.sandbox.failRenewal(payment.invoiceId);
        payment.renewing = false;
      },
    );
  }

  /** Whether the viewer is charged, and what the sheet says, have nothing to do with each other. */
  async buy({ item, charged, says, tv = this.machine }) {
    tv.sheet = async (pay, { customerId }) => {
      if (item === 'week' && !tv.checkout.getState().syncing && planInLastList(this.sandbox, customerId)) {
        this.watch.faults.push('opened the sheet for a plan that the last list showed running');
      }
      this.sandbox.nextPayment(charged ? 'pay' : 'cancel');
      const { outcome, reportedInvoiceId } = await pay();
      if (outcome === 'paid') this.books.pay(customerId, item, reportedInvoiceId, this.sandbox.now());
      return says === 'nothing' ? new Promise(() => {}) : { outcome: says };
    };
    const buyer = this.account;
    const result = (await this.machine.finish(tv.checkout.buy(item)))?.value;
    if (result?.status === 'delivered') {
      expect(this.books.of(buyer, item).map(({ invoiceId }) => invoiceId)).toContain(result.invoiceId);
    }
  }

  /** Another TV of the same viewer, with a ledger of its own, starts and may buy something. */
  async secondTv({ item }) {
    // Coins go to whichever TV finds them first; the docs state that limit.
    if (
      this.sandbox
        .invoices()
        .some(({ itemId, applied, refunded }) => itemId === 'coins' && !applied && !refunded)
    )
      return;
    this.machine.onAwait = () => {};
    this.second.launch();
    await this.machine.finish(this.second.checkout.sync());
    if (item) await this.buy({ item, charged: true, says: 'paid', tv: this.second });
    this.second.crash();
  }

  async spend({
    amount,
    spend = { account: this.account, amount, requestId: `r${this.books.spends.length}` },
  }) {
    if (!spend.state) this.books.spends.push(spend);
    const outcome = await this.machine.finish(
      this.machine.checkout.spend('gold', spend.amount, spend.requestId),
    );
    // After a crash nobody knows. The app's part is to ask again with the same requestId, as the audit does.
    spend.state = { fulfilled: 'done', rejected: 'refused' }[outcome?.status] ?? 'unknown';
    const everPaid = this.books.of(spend.account, 'coins').length * 100;
    expect(this.books.spent(spend.account), 'spent more than was ever paid for').toBeLessThanOrEqual(
      everPaid,
    );
  }

  /** Asking again succeeds, whatever is left by now, and takes nothing. */
  async spendAgain({ which }) {
    const done = this.books.spends.filter(
      ({ account, state }) => account === this.account && state === 'done',
    );
    if (!done.length) return;
    const { amount, requestId } = done[which % done.length];
    const outcome = await this.machine.finish(this.machine.checkout.spend('gold', amount, requestId));
    expect([undefined, 'storage-unavailable']).toContain(outcome?.reason?.code);
  }

  age = () => this.wait({ ms: 91 * DAY });

  /** Clears every fault, and holds each account to the books exactly. */
  async audit() {
    const { machine, sandbox, books, account: present } = this;
    Object.assign(machine, { onAwait() {}, diskFailures: 0 });
    sandbox.clearFaults();
    sandbox.setOnline(true);
    if (!machine.running) machine.launch();
    for (const account of ACCOUNTS) {
      this.switch({ account });
      // A sync that began under a fault may rest an apply; the viewer's next restore wakes it.
      if (machine.checkout.getState().syncing) await this.sync();
      await this.sync();
      for (const spend of books.spends.filter((one) => one.account === account && one.state === 'unknown')) {
        await this.spend({ spend });
      }
      books.catchUp(sandbox.now());
      const { passAtLeast, passAtMost, ...due } = books.due(account, sandbox.now());
      const { balances, history, error } = machine.checkout.getState();
      const { has } = machine.checkout;
      expect({ gold: balances.gold, film: has('film'), week: has('week'), error }).toEqual(due);
      expect([passAtLeast, passAtMost]).toContain(has('pass'));

      const payments = books.of(account);
      const invoiced = history
        .filter(({ id }) => id.startsWith('SB'))
        .map(({ id, status }) => `${id} ${status}`);
      const status = ({ refunded, item }) => (refunded && item !== 'week' ? 'refunded' : 'delivered');
      expect(invoiced.sort()).toEqual(payments.map((one) => `${one.invoiceId} ${status(one)}`));
      expect(sandbox.invoices(account).filter((invoice) => !invoice.applied && !invoice.refunded)).toEqual(
        [],
      );
      for (const payment of payments)
        Object.assign(payment, { audited: true, refundAudited: payment.refunded });
    }
    this.switch({ account: present });
    await this.sync();
    this.auditedAt = sandbox.now();
    expect(this.watch.faults).toEqual([]);
  }

  /** Holds at every moment, faults or none: nothing is shown that this account did not pay for. */
  checkNothingUnpaid() {
    const { checkout } = this.machine;
    const { status, balances, activePurchases, history } = checkout.getState();
    const invoiceIds = [...activePurchases.map((one) => one.invoiceId), ...history.map((one) => one.id)];
    const owners = new Set(
      this.books.payments.filter((one) => invoiceIds.includes(one.invoiceId)).map((one) => one.account),
    );
    expect(owners.size, 'two accounts in one state').toBeLessThanOrEqual(1);
    const ceiling = owners.size ? this.books.ceiling([...owners][0]) : 0;
    // Without its ledger the TV knows no balance, and so no debt either.
    expect(balances.gold ?? 0).toBeLessThanOrEqual(status === 'ready' ? ceiling : Math.max(ceiling, 0));
  }

  checkAfterStep() {
    const { machine } = this;
    if (machine.running) this.checkNothingUnpaid();
    this.watch.check();
    expect(this.watch.faults).toEqual([]);
  }
}

/** Plays a sequence, and throws where the app and the books disagree. `openStore` is called at each launch. */
export function play(steps, openStore) {
  return playSteps(steps, () => new Play(openStore));
}
