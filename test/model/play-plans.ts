import { expect } from 'vitest';
import { createSandbox } from '../../src/sandbox/index.js';
import { ACCOUNTS } from './commands.js';
import { Machine, memoryStore } from './machine.js';
import { playSteps } from './steps.js';

const GIVES = { basic: ['films'], premium: ['films', 'hd'], sports: ['sports'], pass: ['sports'] };
const PRODUCTS = {
  basic: { entitlement: GIVES.basic },
  premium: { entitlement: GIVES.premium, replaces: ['basic'] },
  sports: { entitlement: GIVES.sports },
  pass: { entitlement: GIVES.pass },
};
const cycle = { unit: 'month', every: 1 };
const CATALOG = [
  ...['basic', 'premium', 'sports'].map((id) => ({ id, title: id, type: 'subscription', price: '5', cycle })),
  { id: 'pass', title: 'pass', type: 'limited-period', price: '1', periodMinutes: 60 },
];

/** One sequence of an app with its own login and web subscribers. The truth is what the sandbox's stores hold. */
class PlansPlay {
  sandbox = createSandbox({ catalog: CATALOG, now: () => Date.now() });
  user = ACCOUNTS[0];
  /** Kept for the end of the step, as the library swallows what a listener throws. */
  faults = [];
  /** The plans that a viewer was told would be cancelled, each with the plan that they then paid for. */
  successors = new Map();
  cancelledByViewer = new Set();
  /** The invoices whose grant is on the TV's disk. */
  delivered = new Set();

  constructor(reached) {
    const { sandbox } = this;
    this.reached = reached;
    const store = memoryStore();
    const update = async (scope, change) => {
      const ledger = await store.update(scope, change);
      for (const { invoiceId, grant } of ledger.entries.values()) if (grant) this.delivered.add(invoiceId);
      return ledger;
    };
    this.machine = new Machine(
      sandbox,
      () => ({ ...store, update }),
      (mortal) => ({
        products: PRODUCTS,
        customerId: () => this.user,
        // The API answers for whoever is signed in when the request reaches it.
        outsidePlans: mortal(() => sandbox.web.outsidePlans(this.user)),
      }),
    );
    this.machine.onState = (state) => this.checkOwner(state);
    sandbox.subscribe(
      ({ name, request }) => name === 'subscription/cancel' && this.checkCancel(request.InvoiceID),
    );
    globalThis.webapis = sandbox.webapis;
  }

  /** A customer's plans at Samsung and on the web. */
  plansOf(customerId) {
    const atSamsung = this.sandbox
      .invoices(customerId)
      .filter(({ subscription }) => subscription)
      .map(({ invoiceId, itemId, subscription: { status, endsAt } }) => ({
        ...{ id: invoiceId, item: itemId, entitlements: GIVES[itemId] },
        ...{ renews: status === 'active', endsAt },
      }));
    return [...atSamsung, ...this.sandbox.web.plans(customerId)];
  }
  runningPlansOf = (customerId) =>
    this.plansOf(customerId).filter(({ renews, endsAt }) => renews || this.sandbox.now() < endsAt - 1000);

  /** No sheet opens for an entitlement that a known running plan gives, unless it replaces that plan. */
  checkSheet(item, customerId, knownIds) {
    if (customerId !== this.user) this.faults.push(`opened a sheet for ${customerId}`);
    for (const plan of this.runningPlansOf(customerId)) {
      const shared = plan.entitlements.some((name) => GIVES[item].includes(name));
      const replaced = item === 'premium' && plan.item === 'basic';
      if (shared && !replaced && knownIds.includes(plan.id))
        this.faults.push(`sold ${item} beside ${plan.id}`);
    }
  }

  /** A replaced plan is cancelled only once its successor is delivered. The audit checks that it then is. */
  checkCancel(invoiceId) {
    if (this.cancelledByViewer.has(invoiceId)) return;
    if (this.delivered.has(this.successors.get(invoiceId))) this.reached.add('replaced');
    else this.faults.push(`cancelled ${invoiceId}, which nothing delivered replaces`);
  }

  /** Whatever is shown is the signed-in user's. */
  checkOwner({ subscriptions, activePurchases, history, problems }) {
    for (const { code } of problems) this.reached.add(code);
    const shownIds = [...subscriptions, ...activePurchases, ...history].map((one) => one.invoiceId ?? one.id);
    for (const other of ACCOUNTS.filter((account) => account !== this.user)) {
      const theirs = ({ id }) => shownIds.some((shown) => shown.split(':').at(-1) === id);
      if (this.plansOf(other).some(theirs)) this.faults.push(`showed ${other}'s plan to ${this.user}`);
    }
  }

  crash = () => this.machine.crash();
  network = ({ online }) => this.sandbox.setOnline(online);
  fault = ({ call, fault, times }) => this.sandbox.injectFault({ call, fault, times });
  webFault = ({ fault }) => this.sandbox.web.setFault(fault);
  wait = ({ ms }) => this.sandbox.advanceClock(ms);
  sync = () => this.machine.finish(this.machine.checkout.sync());
  disk({ failures }) {
    this.machine.diskFailures = failures;
  }
  /** The app tells the library nothing. */
  switch({ user }) {
    this.user = user;
  }
  subscribeOnWeb({ entitlements }) {
    if (ACCOUNTS.includes(this.user)) this.sandbox.web.subscribe({ customerId: this.user, entitlements });
  }
  payOnOtherTv() {
    if (ACCOUNTS.includes(this.user)) this.sandbox.pay('basic', this.user);
  }
  endOnWeb({ which, how }) {
    const plans = this.sandbox.web.plans().filter(({ renews }) => renews);
    if (plans.length) this.sandbox.web[how](plans[which % plans.length].id);
  }
  async cancel({ item }) {
    const plan = this.plansOf(this.user).find((one) => one.item === item && one.renews);
    if (!plan) return;
    this.cancelledByViewer.add(plan.id);
    await this.machine.finish(this.machine.checkout.cancelSubscription(item, { invoiceId: plan.id }));
  }

  async buy({ item, charged, says }) {
    const { machine, sandbox } = this;
    // The library asks afresh before each sheet, so it must know of every plan that is there by now.
    const knownIds = this.plansOf(this.user).map(({ id }) => id);
    let toldOf = [];
    const confirm = ({ plansReplaced = [] }) => {
      toldOf = plansReplaced.map(({ invoiceId }) => invoiceId);
      return true;
    };
    machine.onSheet = ({ customerId }) => this.checkSheet(item, customerId, knownIds);
    machine.sheet = async (pay) => {
      sandbox.nextPayment(charged ? 'pay' : 'cancel');
      const { outcome, reportedInvoiceId } = await pay();
      if (outcome === 'paid') for (const id of toldOf) this.successors.set(id, reportedInvoiceId);
      return says === 'nothing' ? new Promise(() => {}) : { outcome: says };
    };
    const result = await machine.finish(machine.checkout.buy(item, { confirm }));
    this.reached.add(result?.value.error?.code);
  }
  /** Chance alone seldom brings these two together. */
  upgrade(sheet) {
    if (!this.runningPlansOf(this.user).some(({ item }) => item === 'basic')) this.payOnOtherTv();
    return this.buy({ item: 'premium', ...sheet });
  }

  /** Clears every fault, and holds each account to the truth exactly. */
  async audit() {
    const { machine, sandbox, user: present } = this;
    Object.assign(machine, { onAwait() {}, diskFailures: 0 });
    sandbox.clearFaults();
    sandbox.web.setFault(null);
    sandbox.setOnline(true);
    if (!machine.running) machine.launch();
    for (const user of ACCOUNTS) {
      this.switch({ user });
      if (machine.checkout.getState().syncing) await this.sync();
      await this.sync();
      const plans = this.plansOf(user);
      for (const name of ['films', 'hd']) {
        const giving = plans.filter(({ entitlements }) => entitlements.includes(name));
        const paidUp = giving.some(({ renews, endsAt }) => renews || sandbox.now() < endsAt);
        expect(machine.checkout.has(name), `${user} has ${name}`).toBe(paidUp);
      }
      // A successor that its viewer cancelled may have ended before the disk took it.
      const replaced = plans.filter(({ id }) => this.delivered.has(this.successors.get(id)));
      const kept = replaced.filter(
        ({ id, renews }) => renews && !this.cancelledByViewer.has(this.successors.get(id)),
      );
      expect(kept, 'replaced plans that still renew').toEqual([]);

      const names = plans.filter(({ renews }) => renews).flatMap(({ entitlements }) => entitlements);
      const told = machine.checkout.getState().problems.some(({ code }) => code === 'overlapping-plans');
      expect(told, 'told of a second bill').toBe(new Set(names).size < names.length);
    }
    this.switch({ user: present });
    expect(sandbox.invoices('undefined')).toEqual([]);
    expect(this.faults).toEqual([]);
  }

  checkAfterStep() {
    const { machine } = this;
    if (machine.running) this.checkOwner(machine.checkout.getState());
    expect(this.faults).toEqual([]);
  }
}

/** Plays a sequence, and throws where an invariant breaks. It adds the cases that came up to `reached`. */
export function playPlans(steps, reached) {
  return playSteps(steps, () => new PlansPlay(reached));
}
