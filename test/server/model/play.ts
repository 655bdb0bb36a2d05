import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'vitest';
import { createGalaxySandbox, createSandbox, serveSandbox } from '../../../src/sandbox/node.js';
import { CATALOG, DAY, HOUR, START } from '../../support/rig.js';
import { ADMIN_KEY } from '../quiet-shop.js';
import { openReceiver } from '../webhook-receiver.js';
import { auditCustomer, COINS_PER_PACK } from './audit.js';
import { CUSTOMERS } from './commands.js';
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
      products: { coins: { balance: 'gold', amount: COINS_PER_PACK } },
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
      country: 'US',
      customerId,
      ...fields,
    });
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
    if ((await this.asTv('order', customerId, { orderId, productId: itemId }))?.status !== 200) return;
    const running = ({ subscription }) =>
      !subscription || subscription.status === 'active' || subscription.endsAt > this.sandbox.now();
    const owned = this.invoices(
      (one) => one.customerId === customerId && one.itemId === itemId && running(one),
    );
    if (charged && (itemId === 'coins' || itemId === 'pass' || !owned.length))
      this.sandbox.pay(itemId, customerId);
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
    const request = { ...command, balance: 'gold', requestId: `request-${this.requests.length}` };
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
    const { customerId, invoiceId } = this.activePlan(which) ?? {};
    if (invoiceId && (await this.asTv('cancel', customerId, { invoiceId }))?.status === 200) {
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

  wait({ ms }) {
    this.sandbox.advanceClock(ms);
    return this.server.work();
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

    for (const customerId of CUSTOMERS) {
      const done = (type) =>
        this.requests.filter(
          (one) => one.customerId === customerId && one.type === type && one.status === 200,
        );
      auditCustomer({
        now: this.sandbox.now(),
        holdings: await this.server.post('admin/entitlements', { customerId }),
        events: [...bodies.values()].filter(({ data }) => data.customerId === customerId),
        invoices: this.sandbox.invoices(customerId),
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
    return { kills: run.kills, tries: run.backEnd.tries };
  } finally {
    await run.server.kill();
    await run.samsung.close();
  }
}
