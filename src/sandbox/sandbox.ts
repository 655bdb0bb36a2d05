import { createControls } from './controls.js';
import { createFetch } from './dpi/fetch.js';
import { copyOf } from './state.js';
import { ruleStorage } from './tv/storage.js';
import { createTizen, createWebapis } from './tv/webapis.js';
import type { Sandbox, SandboxOptions } from './types.js';
import { World } from './world.js';

/** A stand-in for Samsung Checkout and for the TV around it. No money moves, and nothing reaches Samsung. */
export function createSandbox(options: SandboxOptions = {}): Sandbox {
  const world = new World(options);
  const webapis = createWebapis(world);
  const tizen = createTizen(world);
  return {
    ...createControls(world),
    appId: world.appId,
    securityKey: world.keys.PRD,
    securityKeyDev: world.keys.DEV,
    fetch: createFetch(world),
    webapis,
    tizen,
    install(target): void {
      Object.assign(target, { webapis, tizen });
      ruleStorage(target, () => world.status.storage);
    },
    now: () => world.now(),
    tvNow: () => world.now() + world.status.tvClockError,
    faults: () => world.faults.map((fault) => ({ ...fault })),
    assumptions: () => ({ ...world.assumptions }),
    status: () => ({ ...world.status }),
    catalog: () => copyOf(Array.from(world.products.values())),
    invoices: (customerId) =>
      copyOf(world.invoices((invoice) => customerId === undefined || invoice.customerId === customerId)),
    log: world.log,
    subscribe(listener): () => void {
      world.listeners.add(listener);
      return () => void world.listeners.delete(listener);
    },
  };
}
