import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'vitest';
import { createGalaxySandbox, createSandbox, serveSandbox } from '../../../src/sandbox/node.js';
import { CATALOG, DAY, HOUR, START } from '../../support/rig.js';
import { ADMIN_KEY } from '../quiet-shop.js';
import { openReceiver } from '../webhook-receiver.js';
import { auditCustomer, COINS_PER_PACK, isRunning, webPlanRuns } from './audit.js';
import { COUNTRIES, CUSTOMERS } from './commands.js';
import { Instance } from './instance.js';

const WEEKLY = {
  id: 'week',
  title: 'Weekly',
  type: 'subscription',
  price: '1.99',
  cycle: { unit: 'week', every: 1 },
};
/** Well inside the 90 days for which DPI lists a consumable or a pass. */
const REFUNDABLE_MS = 45 * DAY;

const pick = (list, which) => list[which % list.length];

/** One sequence, on a new database. Its methods are the commands. */
class Run {
  sandbox = createSandbox({ catalog: [...CATALOG, WEEKLY], now: () => START });
  galaxy = createGalaxySandbox({ now: this.sandbox.now });
  /** Spends and gifts. `status` stays unset while no reply has come. */
  requests = [];
  phonePayments = [];
  /** Notifications that the Galaxy Store will send again. */
  unanswered = [];
  orders = 0;
  kills = 0;
  plannedKill = undefined;
  /** The passes that have been started, as of the last time that a TV was on. */
  startedPasses = [];
  countries = new Map();
  webPlans = new Map();
  /** Who has each invoice that was moved. */
  owners = new Map();
  /** The plans that a viewer asked to cancel, and those whose successor they paid for. */
  cancelled = new Set();
  replaced = new Set();
  /** By customer: what an erasure left behind it, and how many webhook tries there had been. */
  erasures = new Map();
  versions = 0;
  /** The kinds of step that changed something. */
  done = new Set();

  async open(databaseUrl) {
    const watched = (send) => async (url, init) => {
      await this.onWait();
      return send(url, init).finally(() => this.onWait());
    };
    const galaxyStore = { ...this.galaxy, fetch: watched(this.galaxy.fetch) };
    this.samsung = await serveSandbox(
      { ...this.sandbox, fetch: watched(this.sandbox.fetch) },
      { galaxyStore },
    );
    this.backEnd = await openReceiver(() => this.onWait());
    const options = {
      appId: this.sandbox.appId,
      securityKey: this.sandbox.securityKey,
      auth: { mode: 'samsung-uid' },
      products: {
        coins: { balance: 'gold', amount: COINS_PER_PACK },
        month: { entitlement: 'week', replaces: ['week'] },
      },
      dpiUrl: this.samsung.dpiUrl,
      galaxyStore: { ...this.galaxy.options, url: this.samsung.url },
      databaseUrl,
      adminKey: ADMIN_KEY,
      refreshRate: 1000,
      ...this.backEnd.options,
    };
    this.server = new Instance(options, this.sandbox.now);
  }

  async onWait() {
    if (!this.plannedKill || this.plannedKill.after-- > 0) return;
    const { lateMs } = this.plannedKill;
    this.plannedKill = undefined;
    this.kills++;
    // A late kill falls in or around the transaction that follows the reply.
    this.killing = lateMs ? sleep(lateMs).then(() => this.server.kill()) : await this.server.kill();
  }

  asTv(call, customerId, fields = {}) {
    return this.server.post(call, {
      appId: this.sandbox.appId,
      zone: 'PRD',
      country: this.countries.get(customerId) ?? 'US',
      customerId,
      ...fields,
    });
  }

  /** Repeats a call through kills, until it is answered. */
  async insist(path, body) {
    for (;;) {
      await this.killing;
      await this.server.ensureRunning();
      const reply = await this.server.post(path, body);
      if (reply) return reply;
    }
  }

  ownerOf({ invoiceId, customerId }) {
    return this.owners.get(invoiceId) ?? customerId;
  }

  invoices(test) {
    return this.sandbox.invoices().filter((invoice) => !invoice.refunded && test(invoice));
  }

  appliedPasses() {
    return this.sandbox
      .invoices()
      .flatMap(({ itemId, applied, invoiceId }) => (itemId === 'pass' && applied ? invoiceId : []));
  }

  async buy({ customerId, itemId, charged, says, syncs }) {
    const orderId = `order-${++this.orders}`;
    const now = this.sandbox.now();
    const paidFor = this.invoices(
      (one) => one.customerId === customerId && (!one.subscription || isRunning(one, now)),
    );
    const isReplaced = (one) =>
      itemId === 'month' && one.itemId === 'week' && !this.owners.has(one.invoiceId);
    const replaces = paidFor.filter(isReplaced).map(({ invoiceId }) => invoiceId);
    const reply = await this.asTv('order', customerId, { orderId, productId: itemId, replaces });
    if (reply?.status !== 200) return;
    const isCovered = ['week', 'month'].includes(itemId) && webPlanRuns(this.webPlans.get(customerId), now);
    expect(isCovered, 'no sheet opens for what a web plan gives').toBe(false);

    if (
      charged &&
      (itemId === 'coins' || itemId === 'pass' || !paidFor.some((one) => one.itemId === itemId))
    ) {
      this.sandbox.setCountry(this.countries.get(customerId) ?? 'US');
      this.sandbox.pay(itemId, customerId);
      for (const old of reply.statement.orders.find((one) => one.orderId === orderId).replaces ?? []) {
        this.replaced.add(old);
        this.done.add('replace');
      }
    }
    if (says) await this.asTv('payment', customerId, { orderId, outcome: says });
    if (says && syncs) await this.sync({ customerId });
  }

  /** Two TVs at once, and whatever the background has to do. */
  async sync({ customerId }) {
    await Promise.all([this.asTv('sync', customerId), this.asTv('sync', customerId), this.server.work()]);
    await this.killing;
    // A call that a killed server had already sent may still reach DPI.
    await sleep(20);
    this.startedPasses = this.appliedPasses();
  }

  async send(request) {
    const { type, status: _, ...fields } = request;
    const reply = await (type === 'spend'
      ? this.asTv('spend', fields.customerId, fields)
      : this.server.post('admin/grant', fields));
    request.status = reply?.status;
  }

  spend(command) {
    const request = { ...command, balance: 'gold', requestId: `request-${++this.versions}` };
    this.requests.push(request);
    return this.send(request);
  }

  grant(command) {
    return this.spend(command);
  }

  activePlan(which) {
    return pick(
      this.invoices(({ subscription }) => subscription?.status === 'active'),
      which,
    );
  }

  async cancel({ which }) {
    const plan = this.activePlan(which);
    if (!plan) return;
    const { invoiceId } = plan;
    this.cancelled.add(invoiceId);
    if ((await this.asTv('cancel', this.ownerOf(plan), { invoiceId }))?.status === 200) {
      expect(this.invoices((one) => one.invoiceId === invoiceId)[0].subscription.status).toBe(
        'cancelled-by-buyer',
      );
    }
  }

  failRenewal({ which }) {
    const plan = this.activePlan(which);
    if (plan) this.sandbox.failRenewal(plan.invoiceId);
  }

  recent(test) {
    return this.invoices((one) => this.sandbox.now() < one.orderedAt + REFUNDABLE_MS && test(one));
  }

  refund({ which }) {
    const invoice = pick(
      this.recent(({ subscription }) => !subscription || subscription.endsAt > this.sandbox.now()),
      which,
    );
    if (invoice) this.sandbox.refund(invoice.invoiceId);
  }

  unapply({ which }) {
    const invoice = pick(
      this.recent(({ itemId, applied }) => itemId === 'coins' && applied),
      which,
    );
    if (invoice) this.sandbox.unapply(invoice.invoiceId);
  }

  async notify(notification) {
    const reply = await notification.send(this.server.url).catch(() => undefined);
    if (reply?.status !== 200) this.unanswered.push(notification);
  }

  phoneBuy({ customerId }) {
    const notification = this.galaxy.buy('coins', { obfuscatedAccountId: customerId });
    this.phonePayments.push({ customerId, purchaseId: notification.purchaseId, refunded: false });
    return this.notify(notification);
  }

  async phoneRefund({ which }) {
    const payment = pick(
      this.phonePayments.filter(({ refunded }) => !refunded),
      which,
    );
    if (!payment) return;
    payment.refunded = true;
    await this.notify(this.galaxy.refund(payment.purchaseId));
  }

  fault({ call, fault, times }) {
    this.sandbox.injectFault({ call, fault, times });
  }

  receiver({ status }) {
    this.backEnd.status = status;
  }

  travel({ customerId, country }) {
    this.countries.set(customerId, country);
  }

  async web({ customerId, action }) {
    const now = this.sandbox.now();
    const known = this.webPlans.get(customerId);
    const running = webPlanRuns(known, now) ? known : undefined;
    const version = ++this.versions;
    const fresh = {
      id: `web-${version}`,
      entitlements: ['week'],
      billedBy: 'web.example',
      renews: true,
      endsAt: now,
    };
    const extended = running?.renews ? running : fresh;
    const plan = {
      pay: { ...extended, endsAt: extended.endsAt + 7 * DAY },
      cancel: running && { ...running, renews: false },
    }[action];
    this.webPlans.set(customerId, plan);
    await this.insist('admin/outside-plans', {
      customerId,
      store: 'web',
      version,
      plans: plan ? [plan] : [],
    });
    if (plan) this.done.add('web');
  }

  /** A viewer changes account, and support moves a purchase after them. The old account's TV is still on. */
  async transfer({ which, customerId: toCustomerId, killAfterMs }) {
    const invoice = pick(
      this.lasting().filter(({ invoiceId }) => !this.replaced.has(invoiceId)),
      which,
    );
    if (!invoice) return;
    const request = { invoiceId: invoice.invoiceId, toCustomerId, requestId: `move-${++this.versions}` };
    if (killAfterMs) this.killing = sleep(killAfterMs).then(() => this.server.kill());
    await this.server.post('admin/transfer', request);
    if ((await this.insist('admin/transfer', request)).status !== 200) return;
    const from = this.ownerOf(invoice);
    if (from === toCustomerId) return;
    this.owners.set(invoice.invoiceId, toCustomerId);
    this.done.add('transfer');
    await this.sync({ customerId: from });
  }

  lasting() {
    return this.invoices((one) => one.itemId === 'film' || isRunning(one, this.sandbox.now()));
  }

  async outage({ days }) {
    await this.audit();
    const renewing = this.invoices(({ subscription }) => subscription?.status === 'active');
    const keptUntil = renewing.map((plan) => [this.ownerOf(plan), plan.subscription.endsAt + 29 * DAY]);
    this.sandbox.injectFault({ call: 'invoice/list', fault: 'network-error', times: 100_000 });
    for (let day = 0; day < days; day += 5) {
      await this.wait({ ms: 5 * DAY });
      for (const [customerId] of keptUntil.filter(([, until]) => this.sandbox.now() < until)) {
        expect((await this.server.post('admin/entitlements', { customerId })).entitlements).toHaveProperty(
          'week',
        );
      }
    }
    this.done.add('outage');
    await this.audit();
  }

  /** The customer is erased, stays so while their TV is off, and then comes back. */
  async erase({ customerId }) {
    await this.audit();
    await this.server.post('admin/erase', { customerId });
    const lasting = new Set(this.lasting().map(({ invoiceId }) => invoiceId));
    const forgotten = this.sandbox.invoices().filter(({ invoiceId }) => !lasting.has(invoiceId));
    this.erasures.set(customerId, {
      tries: this.backEnd.tries.length,
      forgotten: forgotten.map(({ invoiceId }) => invoiceId),
    });
    for (const invoice of this.sandbox.invoices()) {
      if (this.owners.get(invoice.invoiceId) === customerId)
        this.owners.set(invoice.invoiceId, invoice.customerId);
    }
    this.webPlans.delete(customerId);
    this.requests = this.requests.filter((one) => one.customerId !== customerId);
    const [payment] = this.phonePayments.filter((one) => one.customerId === customerId && !one.refunded);
    this.phonePayments = this.phonePayments.filter((one) => one.customerId !== customerId);
    if (payment) await this.notify(this.galaxy.refund(payment.purchaseId));

    await this.wait({ ms: HOUR });
    expect((await this.server.post('admin/customer', { customerId })).purchases ?? []).toEqual([]);
    for (const country of COUNTRIES) await this.asTv('sync', customerId, { country });
    this.startedPasses = this.appliedPasses();
    this.done.add('erase');
  }

  /** Whatever is failing, the API and the latest event agree once the work that is due has been done. */
  async wait({ ms }) {
    this.sandbox.advanceClock(ms);
    await this.server.work();
    for (const customerId of CUSTOMERS) {
      const holdings = await this.server.post('admin/entitlements', { customerId });
      const latest = await this.server.post('admin/events', { customerId, limit: 1 });
      if (!holdings || !latest) return;
      expect(Object.keys(latest.events[0]?.data.access ?? {}).sort()).toEqual(
        Object.keys(holdings.entitlements).sort(),
      );
    }
  }

  auditReplacements() {
    for (const { invoiceId, subscription } of this.invoices((one) => one.subscription)) {
      if (this.replaced.has(invoiceId))
        expect(subscription.status, 'its successor was delivered').not.toBe('active');
      else if (!this.cancelled.has(invoiceId))
        expect(subscription.status, 'nobody asked').not.toBe('cancelled-by-buyer');
    }
  }

  async auditOwners() {
    const held = [];
    for (const customerId of CUSTOMERS) {
      const { purchases = [] } = await this.server.post('admin/customer', { customerId });
      held.push(
        ...purchases
          .filter(({ transfer }) => transfer !== 'out')
          .map(({ invoiceId }) => [invoiceId, customerId]),
      );
    }
    for (const invoice of this.lasting()) {
      const owners = held.filter(([invoiceId]) => invoiceId === invoice.invoiceId).map(([, owner]) => owner);
      expect(owners, 'each purchase has one owner').toEqual([this.ownerOf(invoice)]);
    }
  }

  async audit() {
    this.plannedKill = undefined;
    this.sandbox.clearFaults();
    this.backEnd.status = 204;
    for (const notification of this.unanswered.splice(0)) await this.notify(notification);
    await this.wait({ ms: DAY });
    for (const request of this.requests.filter(({ status }) => !status)) await this.send(request);
    await this.server.post('admin/resend', { failed: true });
    await this.wait({ ms: HOUR });
    expect(this.appliedPasses(), 'only a TV starts a pass').toEqual(this.startedPasses);

    const bodies = new Map();
    for (const { id, body } of this.backEnd.tries) {
      expect(body).toEqual(bodies.get(id) ?? body);
      bodies.set(id, body);
    }
    const taken = new Set(this.backEnd.tries.filter(({ status }) => status === 204).map(({ id }) => id));
    expect(taken).toEqual(new Set(bodies.keys()));

    this.auditReplacements();
    await this.auditOwners();
    const lasting = new Set(this.lasting().map(({ invoiceId }) => invoiceId));
    for (const customerId of CUSTOMERS) {
      const { tries = 0, forgotten = [] } = this.erasures.get(customerId) ?? {};
      const sinceErasure = new Set(this.backEnd.tries.slice(tries).map(({ id }) => id));
      const done = (type) =>
        this.requests.filter(
          (one) => one.customerId === customerId && one.type === type && one.status === 200,
        );
      auditCustomer({
        now: this.sandbox.now(),
        holdings: await this.server.post('admin/entitlements', { customerId }),
        events: [...sinceErasure]
          .map((id) => bodies.get(id))
          .filter(({ data }) => data.customerId === customerId),
        invoices: this.sandbox.invoices().filter((one) => this.ownerOf(one) === customerId),
        webPlan: this.webPlans.get(customerId),
        // A moved plan that is over goes back to its payer without an event.
        untold: [...forgotten, ...[...this.owners.keys()].filter((invoiceId) => !lasting.has(invoiceId))],
        phonePayments: this.phonePayments.filter((one) => one.customerId === customerId),
        gifts: done('grant'),
        spends: done('spend'),
      });
    }
  }
}

/** Resolves to how often the server was killed, and to what the receiver was sent. */
export async function play({ renewalDelay, steps }, databaseUrl) {
  const run = new Run();
  run.sandbox.setRenewalDelay(renewalDelay);
  run.sandbox.setAssumptions({ invoiceCountries: 'only-asked' });
  await run.open(databaseUrl);
  try {
    for (const [index, { command, kill }] of [...steps, { command: { type: 'audit' } }].entries()) {
      await run.killing;
      await run.server.ensureRunning();
      run.plannedKill ??= kill && { ...kill };
      await Promise.resolve(run[command.type](command)).catch((cause) => {
        throw new Error(`Step ${index + 1}, ${JSON.stringify(command)}, failed.`, { cause });
      });
    }
    return { kills: run.kills, tries: run.backEnd.tries, done: [...run.done] };
  } finally {
    await run.server.kill();
    await run.samsung.close();
  }
}
