import type { Device } from '../checkout/session/ports.js';
import { isOnline, watchLifecycle } from './lifecycle.js';
import { pay } from './payment.js';
import { type CustomerIdSource, readViewer, showSignIn } from './viewer.js';

export interface SellerAccount {
  customerId?: CustomerIdSource;
  signIn?: () => void | Promise<void>;
}

export function createTvDevice(appId: string, { customerId, signIn }: SellerAccount): Device {
  return {
    viewer: () => readViewer(customerId),
    isOnline,
    pay: (customer, order, image) => pay(appId, customer, order, image),
    async signIn() {
      if (signIn) await signIn();
      else if (customerId === undefined) await showSignIn(appId);
    },
    watch: watchLifecycle,
  };
}
