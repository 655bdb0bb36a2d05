import type { ProductSettings } from '../../checkout/ledger/types.js';
import type { SentEvent } from '../bridge/messages.js';
import type { Sandbox, SandboxProduct } from '../types.js';

/** What the settings and the environment say, when the page is the seller's own app. */
export interface SellerSettings {
  /** Absent when there is no settings file. */
  appId?: string;
  securityKey?: string;
  securityKeyDev?: string;
  dpiUrl?: string;
  products: Record<string, ProductSettings>;
  catalog?: SandboxProduct[];
  withServer: boolean;
}

/** What the preview tells each page that it shows. */
export interface PreviewSettings {
  /** The choices of the language switch. */
  languages: string[];
  /** The settings have `serverUrlDev`, so the preview's server follows the TV's zone. */
  hasStagingServer: boolean;
  seller?: SellerSettings;
}

/** What the sandbox has learnt of the app in its page. */
interface AppFacts {
  /** What each product gives. */
  products: Record<string, ProductSettings>;
  /** It has called `createAccount`. */
  usesLogin: boolean;
  /** It sets `serverUrlDev`. */
  hasStagingServer?: boolean;
  /** Where it names its customers itself. */
  customerId?: string | (() => string | null | undefined);
}

/** The sandbox in a page, with what only some pages have. */
export interface PageSandbox extends Sandbox {
  app: AppFacts;
  /** In the preview: the page's uncaught errors. */
  errors?(): string[];
  /** In a store that has no sign-in of its own. */
  signInSwitch?: SignInSwitch;
  /** When the preview has a server. */
  buyOnPhone?(product: SandboxProduct): Promise<void>;
  /** When the preview has a server: the events that it has sent, oldest first. */
  events?(): SentEvent[];
  /** When the page is the seller's own app: where it differs from the settings. */
  warnings?(): string[];
  /** In the preview. On a TV the language is chosen in the TV's own menu. */
  language?: LanguageSwitch;
}

export interface SignInSwitch {
  /** Whether viewers sign in by code. */
  on: boolean;
  /** Relaunches the store with or without it. */
  turn(on: boolean): void;
}

export interface LanguageSwitch {
  choices: string[];
  /** Empty for the browser's own language. */
  current: string;
  /** Relaunches the app in that language. */
  choose(tag: string): void;
}

declare global {
  interface Window {
    CHECKOUT_PREVIEW?: PreviewSettings;
    CHECKOUT_SANDBOX_CATALOG?: SandboxProduct[];
    sandbox?: PageSandbox;
  }
}
