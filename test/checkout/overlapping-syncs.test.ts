import { describe, expect, it } from 'vitest';
import { createEngine } from '../../src/checkout/engine/engine.js';
import { createDpiClient } from '../../src/dpi/client.js';
import { httpTransport } from '../../src/dpi/transport.js';
import { createTvLedgerStore } from '../../src/tv/ledger-store.js';
import { createRig, DAY, drain, PRODUCTS, settle } from '../support/rig.js';

const CUSTOMER = { customerId: 'viewer-1', country: 'US', zone: 'PRD' };

/** A subscriber's engine, with one sync under way whose list has been made but has not arrived. */
async function withOldListOnItsWay() {
  const { sandbox } = createRig();
  const invoiceId = sandbox.pay('month');
  const { appId, securityKey, now } = sandbox;
  let delay: unknown;
  async function fetch(url, init) {
    const held = delay;
    delay = undefined;
    const reply = await sandbox.fetch(url, init);
    await held;
    return reply;
  }
  const dpi = createDpiClient({ appId, securityKey, transport: httpTransport('PRD', { fetch }) });
  const engine = createEngine({
    appId,
    products: PRODUCTS,
    dpi: () => dpi,
    store: createTvLedgerStore(),
    now,
  });
  const sync = () => engine.sync(CUSTOMER, { resting: [] });
  await settle(sync());

  let release: unknown;
  delay = new Promise((resolve) => {
    release = resolve;
  });
  const older = sync();
  await drain();
  const plan = async () => (await settle(engine.lastKnown(CUSTOMER))).entries[0];
  async function arrive() {
    // So that reading the list again cannot mend what the old one did.
    sandbox.injectFault({ call: 'invoice/list', fault: 'refuse' });
    release();
    await settle(older).catch(() => {});
  }
  return { sandbox, engine, invoiceId, sync, plan, arrive };
}

describe('an older list that arrives after a newer one', () => {
  it.each([
    ['a renewal', ({ sandbox, sync }) => [sandbox.advanceClock(32 * DAY), sync()]],
    [
      'a cancellation elsewhere',
      ({ sandbox, invoiceId, sync }) => [
        sandbox.setSubscriptionStatus(invoiceId, 'cancelled-by-buyer'),
        sync(),
      ],
    ],
    ['a cancellation here', ({ engine, invoiceId }) => [engine.cancelSubscription(CUSTOMER, invoiceId)]],
    ['a refund', ({ sandbox, invoiceId, sync }) => [sandbox.refund(invoiceId), sync()]],
  ])('does not undo %s', async (_name, happen) => {
    const scene = await withOldListOnItsWay();
    const before = await scene.plan();
    await settle(Promise.all(happen(scene)));
    const after = await scene.plan();
    await scene.arrive();
    expect(after).not.toEqual(before);
    expect(await scene.plan()).toEqual(after);
  });
});
