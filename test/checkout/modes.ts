import { IDBKeyRange } from 'fake-indexeddb';
import { onTestFinished, vi } from 'vitest';
import { createCheckout } from '../../src/index.js';
import { newStorage, openShop } from '../server/shop.js';
import { PRODUCTS } from '../support/rig.js';

/** Every way that a TV can reach DPI. */
export const MODES = ['http', 'webapis', 'server'];

/** TVs of one account on a sandbox, in one mode, with real timers. */
export async function openTvs(mode, { products = PRODUCTS, catalog = undefined } = {}) {
  const shop = await openShop({ products }, catalog && { catalog });
  const { sandbox } = shop;
  const connection =
    mode === 'server'
      ? {
          serverUrl: 'http://shop.invalid/pay',
          fetch: (url, init) => (sandbox.status().online ? shop.reach(url, init) : sandbox.fetch(url, init)),
        }
      : { securityKey: sandbox.securityKey, transport: mode, fetch: sandbox.fetch };
  const running = new Map();
  const first = newStorage();
  onTestFinished(() => {
    for (const checkout of running.values()) checkout.dispose();
  });

  /** Starts the app on the TV that has this storage, in place of the one that was running there. */
  function start(options = {}, storage = first) {
    running.get(storage)?.dispose();
    const globals = { ...storage, IDBKeyRange, webapis: sandbox.webapis, document: new EventTarget() };
    for (const [name, value] of Object.entries(globals)) vi.stubGlobal(name, value);
    const checkout = createCheckout({
      appId: sandbox.appId,
      products,
      now: sandbox.tvNow,
      ...connection,
      ...options,
    });
    running.set(storage, checkout);
    return checkout;
  }

  async function launch(options = {}, storage = first) {
    const checkout = start(options, storage);
    await checkout.sync();
    return checkout;
  }
  return { sandbox, calls: shop.calls, start, launch, launchSecond: () => launch({}, newStorage()) };
}

/** Each new answer of `has`, as a listener hears them. */
export function answersOf(checkout, entitlement) {
  const answers = [];
  checkout.subscribe(() => {
    const answer = checkout.has(entitlement);
    if (!answers.length || answers.at(-1) !== answer) answers.push(answer);
  });
  return answers;
}
