import { createEngine } from './checkout/engine/engine.js';
import { createClock } from './checkout/session/clock.js';
import type { SessionPorts } from './checkout/session/ports.js';
import { createRemoteBackend } from './checkout/session/remote-backend.js';
import { createDpiClient } from './dpi/client.js';
import { httpTransport } from './dpi/transport.js';
import { type CheckoutOptions, checkOptions } from './options.js';
import { billingTransport } from './tv/billing-transport.js';
import { createTvDevice } from './tv/device.js';
import { createTvLedgerStore } from './tv/ledger-store.js';
import { createLocalCache } from './tv/local-cache.js';

/** The parts that a checkout on this TV runs on. Options that cannot work throw `invalid-settings`. */
export function portsFor(options: CheckoutOptions): SessionPorts {
  checkOptions(options);
  const appId = `${options.appId}`;
  const cache = options.cache || createLocalCache(appId);
  const clock = createClock(options.now || (() => Date.now()), cache);
  const store = options.store || createTvLedgerStore();
  const { serverUrl, account, outsidePlans } = options;

  const backend = serverUrl
    ? createRemoteBackend(appId, { ...options, serverUrl }, cache, store)
    : createEngine({
        appId,
        products: options.products,
        store,
        now: clock.now,
        tvClock: clock,
        dpi: (zone) =>
          createDpiClient({
            appId,
            securityKey: (zone === 'DEV' && options.securityKeyDev) || (options.securityKey as string),
            transport:
              options.transport === 'webapis' ? billingTransport(zone) : httpTransport(zone, options),
            verifyCheckValues: options.verifyCheckValues,
          }),
      });
  const device = options.device || createTvDevice(appId, options);
  return { backend, device, cache, clock, balancesOnDevice: !serverUrl, account, outsidePlans };
}
