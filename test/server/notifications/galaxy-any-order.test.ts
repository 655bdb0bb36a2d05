import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { createCheckoutServer } from '../../../src/server/index.js';
import { DATABASE_KINDS, freshStore } from '../../support/databases.js';
import { DAY, PRODUCTS, START } from '../../support/rig.js';
import { clock, galaxy, until } from './phone-shop.js';

const RUNS = Number(process.env.NOTIFICATION_RUNS ?? 25);
const STEPS = ['buy', 'refund', 'renew', 'fail', 'cancel', 'revoke', 'change', 'price', 'other'];
const quiet = { info() {}, warn() {}, error() {} };

/** Plays a customer's story in the Galaxy Store. `asItHappens` hears each notification before the next step. */
async function play(steps, order, asItHappens) {
  const told = [];
  const payments = [];
  const truth = { coins: new Set(), item: 'month', running: true };
  async function tell(...notifications) {
    told.push(...notifications);
    for (const notification of notifications) await asItHappens(notification);
    return notifications[0].purchaseId;
  }
  clock.now = START;
  let id = await tell(galaxy.subscribe('month', order));
  payments.push(id);
  for (const [step, days, pick] of steps) {
    clock.now += 1000 + days * DAY;
    if (step === 'buy') {
      payments.push(await tell(galaxy.buy('coins', order)));
      truth.coins.add(payments.at(-1));
    } else if (step === 'refund' && payments.length) {
      const [refunded] = payments.splice(pick % payments.length, 1);
      await tell(galaxy.refund(refunded));
      truth.coins.delete(refunded);
    } else if (step === 'other' || step === 'refund') {
      await tell(galaxy.event(['TEST', 'ORDER_HISTORY_DELETED'][pick % 2]));
    } else if (!truth.running) {
      id = await tell(galaxy.resubscribe(id));
      truth.running = true;
    } else if (step === 'renew') payments.push(await tell(galaxy.renew(id)));
    else if (step === 'fail') await tell(galaxy.failRenewal(id));
    else if (step === 'price') await tell(galaxy.answerPriceChange(id, pick % 2 === 0));
    else if (step === 'change') {
      truth.item = truth.item === 'month' ? 'sports' : 'month';
      id = await tell(galaxy.changePlan(id, truth.item, { obfuscatedAccountId: order.obfuscatedAccountId }));
    } else {
      await tell(...(step === 'cancel' ? [galaxy.unsubscribe(id)] : galaxy.revoke(id)));
      truth.running = false;
    }
  }
  return { told, gold: truth.coins.size * 100 };
}

const setups = DATABASE_KINDS.flatMap((kind) => [true, false].map((status) => ({ kind, status })));

test.each(setups)(
  'on $kind, with the status call $status: any order, with repeats, on two instances, gives the ledger of events heard as they happen',
  async ({ kind, status }) => {
    const { url: databaseUrl, store, close } = await freshStore(kind);
    onTestFinished(close);
    async function start(appId) {
      const server = await createCheckoutServer({
        appId,
        securityKey: 'unused',
        auth: { mode: 'samsung-uid' },
        products: PRODUCTS,
        databaseUrl,
        dpiUrl: 'http://dpi.invalid',
        fetch: galaxy.fetch,
        now: () => clock.now,
        logger: quiet,
        galaxyStore: {
          ...galaxy.options,
          ...(status ? {} : { accessToken: undefined, serviceAccountId: undefined }),
        },
      });
      onTestFinished(server.close);
      return server;
    }
    const [orderly, ...shuffled] = [await start('1'), await start('2'), await start('2')];
    const send = async (server, notification) =>
      expect((await notification.send('', server.app.request)).status).toBe(200);
    async function ledger(appId, customerId) {
      const { entries } = await store.read({ appId, zone: 'PRD', customerId });
      return Object.fromEntries(entries);
    }

    let customers = 0;
    const stories = fc.array(fc.tuple(fc.constantFrom(...STEPS), fc.constantFrom(0, 3, 20), fc.nat()), {
      maxLength: 9,
      size: 'max',
    });
    const naming = fc.constantFrom('obfuscatedAccountId', 'passThroughParam');
    const property = fc.asyncProperty(stories, naming, fc.gen(), async (steps, field, draw) => {
      const customerId = `customer-${++customers}`;
      const { told, gold } = await play(steps, { [field]: customerId }, (one) => send(orderly, one));
      const indexes = [...told.keys(), ...draw(fc.subarray, [...told.keys()])];
      const arrivals = draw(fc.shuffledSubarray, indexes, { minLength: indexes.length });
      while (arrivals.length) {
        const together = arrivals.splice(0, draw(fc.integer, { min: 1, max: 3 }));
        await Promise.all(together.map((index, turn) => send(shuffled[turn % 2], told[index])));
      }
      await until(async () => expect(await ledger('2', customerId)).toEqual(await ledger('1', customerId)));
      expect(Object.keys(await ledger('2', customerId))).not.toEqual([]);
      expect((await shuffled[0].getEntitlements(customerId)).balances.gold ?? 0).toBe(gold);
    });
    await fc.assert(property, { numRuns: RUNS, endOnFailure: true });
  },
  60_000 + RUNS * 4000,
);
