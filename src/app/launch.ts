import { createSession } from '../checkout/session/session.js';
import type { Checkout } from '../checkout/session/types.js';
import type { CheckoutOptions } from '../options.js';
import { portsFor } from '../wiring.js';
import { type RememberedNumbers, rememberNumbers } from './remembered-numbers.js';

/** A hidden app paints no frame and a catalog may never come, but payments must be delivered all the same. */
const LONGEST_HOLD_MS = 500;

export interface Launch {
  checkout: Checkout;
  formatsFor: RememberedNumbers['formatsFor'];
  onFirstFrame(): void;
}

/** `createCheckout`, but work that the first frame does not show waits until that frame is painted. */
export function launch(options: CheckoutOptions): Launch {
  const ports = portsFor(options);
  const { backend } = ports;
  let release: () => void;
  const released = new Promise<void>((resolve) => {
    release = resolve;
    setTimeout(resolve, LONGEST_HOLD_MS);
  });
  const checkout = createSession({
    ...ports,
    backend: {
      ...backend,
      // Pages are asked for only when there is no catalog to draw.
      catalog: (viewer, onPage) =>
        onPage ? backend.catalog(viewer, onPage) : released.then(() => backend.catalog(viewer)),
      // With a server it is in localStorage, and in time for the first frame.
      lastKnown: (customer) =>
        options.serverUrl ? backend.lastKnown(customer) : released.then(() => backend.lastKnown(customer)),
      plansOfOthers: (customer) => released.then(() => backend.plansOfOthers(customer)),
      sync: (customer, request) => released.then(() => backend.sync(customer, request)),
    },
  });

  const numbers = rememberNumbers(ports.cache);
  return {
    checkout,
    formatsFor: numbers.formatsFor,
    onFirstFrame() {
      release();
      numbers.save();
    },
  };
}
