import { createContext } from 'preact';
import { useContext } from 'preact/hooks';
import type { Checkout, CheckoutError } from '../index.js';
import type { Remote } from './remote/remote.js';
import type { Text } from './text/text.js';
import type { PictureCopies, ScreensOptions } from './types.js';

/** The seller's options, and what only the ready-made store's build can add. */
export interface UiOptions extends ScreensOptions {
  /** By a product's `image`. */
  pictures?: Record<string, PictureCopies>;
  /** The app runs on the sandbox, and says so. */
  demo?: boolean;
}

export type PurchaseEvent =
  | { type: 'selected' | 'bought'; productId: string }
  | { type: 'failed'; productId: string; error?: CheckoutError };

/** What every screen works with. It stays the same while the screens are open. */
export interface Ui {
  checkout: Checkout;
  options: UiOptions;
  text: Text;
  remote: Remote;
  /** Opens sign-in, as `checkout.signIn` does. */
  signIn(): Promise<unknown>;
  report?(event: PurchaseEvent): void;
}

export const UiContext = createContext({} as Ui);

export function useUi(): Ui {
  return useContext(UiContext);
}
