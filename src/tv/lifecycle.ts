import { asFields } from '../base/fields.js';
import type { DeviceEvent } from '../checkout/session/ports.js';
import { findWebapis } from './webapis.js';

const GATEWAY_EVENTS: Record<number, DeviceEvent> = { 4: 'online', 5: 'offline' };

/** webapis.network throws without its privilege, and a store can do without it. */
function attempt<T>(call: () => T): T | undefined {
  try {
    return call();
  } catch {
    return undefined;
  }
}

export function isOnline(): boolean {
  try {
    return (findWebapis()?.network?.isConnectedToGateway() ?? navigator.onLine) !== false;
  } catch (cause) {
    // This is how it says that there is no network. Any other failure tells nothing about the network.
    return asFields(cause)?.name !== 'InvalidStateError';
  }
}

export function watchLifecycle(listener: (event: DeviceEvent) => void): () => void {
  const network = findWebapis()?.network;
  const networkWatch = attempt(() =>
    network?.addNetworkStateChangeListener((state) => {
      const event = GATEWAY_EVENTS[state];
      if (event) listener(event);
    }),
  );

  const onVisibility = (): void => listener(document.hidden ? 'hide' : 'resume');
  const onWindowEvent = (event: Event): void => listener(event.type as DeviceEvent);
  function listen(method: 'addEventListener' | 'removeEventListener'): void {
    if (typeof document === 'undefined') return;
    document[method]('visibilitychange', onVisibility);
    attempt(() => {
      for (const type of ['online', 'offline', 'focus']) window[method](type, onWindowEvent);
    });
  }
  listen('addEventListener');

  return () => {
    listen('removeEventListener');
    if (networkWatch !== undefined) attempt(() => network?.removeNetworkStateChangeListener(networkWatch));
  };
}
