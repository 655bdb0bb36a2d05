import type { CheckoutError } from '../../base/error.js';
import type { Backend, Customer, Viewer } from '../engine/ports.js';
import type { Order, PaymentReport } from '../ledger/ledger.js';
import type { Cache } from './cache.js';
import type { Clock } from './clock.js';

export type DeviceEvent = 'hide' | 'resume' | 'focus' | 'offline' | 'online';

/** What the payment sheet said. It is a hint: only DPI's list shows what was paid. */
export interface PaymentOutcome extends PaymentReport {
  error?: CheckoutError;
}

export interface Device {
  /** Throws a CheckoutError on a TV that cannot sell. */
  viewer(): Viewer;
  isOnline(): boolean;
  /** Opens the payment sheet. It never rejects, and may never resolve. */
  pay(customer: Customer, order: Order, image?: string): Promise<PaymentOutcome>;
  /** Resolves when sign-in has opened or closed, with the error if Samsung's page did not open. */
  signIn(onOwnSignIn?: (open: boolean) => void): Promise<CheckoutError | undefined>;
  /** Returns the way to stop watching. */
  watch(listener: (event: DeviceEvent) => void): () => void;
}

export interface SessionPorts {
  backend: Backend;
  device: Device;
  cache: Cache;
  clock: Clock;
  balancesOnDevice: boolean;
}
