import type { Device } from '../checkout/session/ports.js';
import type { Zone } from '../dpi/types.js';
import { isOnline, watchLifecycle } from './lifecycle.js';
import { pay } from './payment.js';
import { type CustomerIdSource, readViewer, showSignIn } from './viewer.js';

export interface DeviceOptions {
  zone?: Zone;
  customerId?: CustomerIdSource;
  signIn?: () => void | Promise<void>;
}

export function createTvDevice(appId: string, { zone, customerId, signIn }: DeviceOptions): Device {
  return {
    viewer: () => readViewer(customerId, zone),
    isOnline,
    pay: (customer, order, image) => pay(appId, customer, order, image),
    async signIn(onOwnSignIn) {
      if (!signIn) return customerId === undefined ? showSignIn(appId) : undefined;
      onOwnSignIn?.(true);
      try {
        await signIn();
      } finally {
        onOwnSignIn?.(false);
      }
      return undefined;
    },
    watch: watchLifecycle,
  };
}
