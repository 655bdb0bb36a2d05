import type { Account } from '../../account/types.js';
import type { CheckoutError } from '../../base/error.js';
import type { Backend, Customer, Viewer } from '../engine/ports.js';
import type { Order, PaymentReport } from '../ledger/ledger.js';
import type { OutsidePlan } from '../ledger/types.js';
import type { Cache } from './cache.js';
import type { Clock } from './clock.js';
import type { CheckoutState } from './types.js';

export type DeviceEvent = 'hide' | 'resume' | 'focus' | 'offline' | 'online' | 'viewer';

/** What the payment sheet said. It is a hint: only DPI's list shows what was paid. */
export interface PaymentOutcome extends PaymentReport {
  error?: CheckoutError;
}

export interface ViewerReading extends Viewer {
  /** It is not yet known whether anybody is signed in. */
  loading?: boolean;
  /** Why the app's `customerId` counts as signed out. */
  problem?: CheckoutError;
}

export interface Device {
  /** Throws a CheckoutError on a TV that cannot sell. */
  viewer(): ViewerReading;
  /** Set where the app has its own login. It is cheap enough to ask before every answer, as the TV is not. */
  ownCustomerId?(): string | undefined;
  signInMethod: CheckoutState['signInMethod'];
  isOnline(): boolean;
  /** Opens the payment sheet. It never rejects, and may never resolve. */
  pay(customer: Customer, order: Order, image?: string): Promise<PaymentOutcome>;
  /** Resolves when sign-in has opened or closed, with the error if it failed. */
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
  account?: Account;
  outsidePlans?: () => OutsidePlan[] | Promise<OutsidePlan[]>;
}
