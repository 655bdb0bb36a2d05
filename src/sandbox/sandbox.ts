import { createControls } from './controls.js';
import { createFetch } from './fetch.js';
import { createLogin } from './login/login.js';
import { createSigner } from './login/signer.js';
import { SandboxState } from './sandbox-state.js';
import { copyOf } from './saved-state.js';
import { ruleStorage } from './tv/storage.js';
import { createTizen, createWebapis } from './tv/webapis.js';
import type { Sandbox, SandboxOptions } from './types.js';
import { createWebShop } from './web-shop.js';

/**
 * A stand-in for Samsung Checkout and for the TV around it. No money moves, and nothing reaches Samsung.
 *
 * @example
 * const sandbox = createSandbox();
 * sandbox.install(globalThis);
 * const { appId, securityKey, fetch, tvNow } = sandbox;
 * const checkout = createCheckout({ appId, securityKey, fetch, now: tvNow });
 */
export function createSandbox(options: SandboxOptions = {}): Sandbox {
  const state = new SandboxState(options);
  const webapis = createWebapis(state);
  const tizen = createTizen(state);
  const signer = createSigner(state);
  return {
    ...createControls(state),
    appId: state.appId,
    securityKey: state.keys.PRD,
    securityKeyDev: state.keys.DEV,
    fetch: createFetch(state, signer),
    webapis,
    tizen,
    login: createLogin(state, signer),
    web: createWebShop(state),
    install(target): void {
      Object.assign(target, { webapis, tizen });
      ruleStorage(target, () => state.status.storage);
    },
    now: () => state.now(),
    tvNow: () => state.now() + state.status.tvClockError,
    faults: () => state.faults.map((fault) => ({ ...fault })),
    assumptions: () => ({ ...state.assumptions }),
    status: () => ({ ...state.status }),
    catalog: () => copyOf(Array.from(state.products.values())),
    invoices: (customerId) =>
      copyOf(state.invoices((invoice) => customerId === undefined || invoice.customerId === customerId)),
    log: state.log,
    subscribe(listener): () => void {
      state.listeners.add(listener);
      return () => void state.listeners.delete(listener);
    },
  };
}
