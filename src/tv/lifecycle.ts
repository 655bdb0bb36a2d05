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
  return attempt(() => findWebapis()?.network?.isConnectedToGateway() ?? navigator.onLine) !== false;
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
  const onNetwork = (event: Event): void => listener(event.type as DeviceEvent);
  function listen(method: 'addEventListener' | 'removeEventListener'): void {
    if (typeof document === 'undefined') return;
    document[method]('visibilitychange', onVisibility);
    attempt(() => {
      window[method]('online', onNetwork);
      window[method]('offline', onNetwork);
    });
  }
  listen('addEventListener');

  return () => {
    listen('removeEventListener');
    if (networkWatch !== undefined) attempt(() => network?.removeNetworkStateChangeListener(networkWatch));
  };
}
