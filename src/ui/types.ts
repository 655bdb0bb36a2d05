import type { CheckoutError, LocalizedText, OfferedProduct } from '../index.js';
import type { Language, LanguageOnDemand, Phrase } from './text/language.js';

/** What decides the words. A language tag is `de` or `pt-BR`. */
export interface WordingOptions {
  /** Translations, from `tizen-checkout/ui/languages/TAG`. English is built in. */
  languages?: Language[];
  /** Every translation, from `tizen-checkout/ui/languages/all`. Only the one that is shown is loaded. */
  languagesOnDemand?: LanguageOnDemand[];
  /** The language to use. The default is the TV's. */
  language?: string;
  /** By language tag, then by phrase key: replaces our phrases, or adds a language. */
  words?: Record<string, Record<string, Phrase>>;
  /** What viewers call each balance. The default is its name. */
  balances?: Record<string, { label?: LocalizedText }>;
  /** How to reach you: a web or e-mail address, which also gets a QR code, or any text. */
  support?: LocalizedText;
}

/** A row of the store. */
export interface RailSettings {
  title: LocalizedText;
  /** Product IDs, in order. */
  products: string[];
}

/** Makes the screens look like your app. Colours are `#rrggbb` or `#rgb`, and those left out suit the background. */
export interface Theme {
  /** Behind everything. It may be light or dark. */
  background?: string;
  /** Cards and dialogs. */
  surface?: string;
  text?: string;
  /** A CSS font family, or a list of them, that your page has loaded. */
  font?: string;
  /** The corners of cards and buttons, in pixels at 1920×1080, from 0 to 48. */
  radius?: number;
}

export interface ScreensOptions extends WordingOptions {
  /** The name of your app. */
  name?: LocalizedText;
  /** A picture's address. */
  logo?: string;
  /** The logo spells the name, so the name is not written beside it. */
  wordmark?: boolean;
  /** `#rrggbb` or `#rgb`. */
  accent?: string;
  theme?: Theme;
  /** A web address, which also gets a QR code, or the text itself. */
  terms?: LocalizedText;
  /** As `terms`. */
  privacy?: LocalizedText;
  /** The store's first rows. Other products follow, in a row for each type. */
  rails?: RailSettings[];
  /** For analytics. */
  onEvent?(event: ScreenEvent): void;
  /** Called, once the screens have closed, in place of going to a product's `open` address. */
  onOpen?(product: OfferedProduct): void;
}

export type ScreenName = 'paywall' | 'store' | 'purchases' | 'sign-in';

/** `screen` is the one that was presented. `entitlement` and `status` are set for the paywall. */
export type ScreenEvent = { screen: ScreenName; entitlement?: string } & (
  | { type: 'shown' }
  | { type: 'selected' | 'bought'; productId: string }
  | { type: 'failed'; productId: string; error?: CheckoutError }
  | { type: 'closed'; status?: PaywallResult['status'] }
);

export interface PaywallRequest {
  entitlement: string;
  /** What the viewer wanted to watch. */
  title?: LocalizedText;
  text?: LocalizedText;
  /** A picture's address. The default is the first product's picture. */
  image?: string;
}

export interface PaywallResult {
  /** `pending`: a payment is being confirmed, and access follows by itself if it was made. */
  status: 'unlocked' | 'pending' | 'closed';
}

export interface SignInResult {
  status: 'signed-in' | 'closed';
}

/** One screen is open at a time. A call made meanwhile draws nothing, and resolves when that screen closes. */
export interface Screens {
  /** Offers all that gives an entitlement, unless the viewer has it. It never rejects. */
  presentPaywall(request: PaywallRequest): Promise<PaywallResult>;
  /** Opens the store, or one product's details. It resolves when the viewer backs out. */
  presentStore(request?: { productId?: string }): Promise<void>;
  /** Opens what the viewer has bought, where subscriptions are cancelled. */
  presentPurchases(): Promise<void>;
  /**
   * Signs the viewer in, by code if the checkout has an `account`. It draws nothing for one who is signed in, and
   * never rejects.
   *
   * @example
   * const { status } = await screens.presentSignIn();
   */
  presentSignIn(): Promise<SignInResult>;
  /**
   * Does the work of the paywall's first opening ahead, in idle moments. It shows nothing, takes no keys and never
   * rejects.
   *
   * @example
   * screens.prepare(); // once your first screen is up
   */
  prepare(): Promise<void>;
  /**
   * Closes the open screen, and resolves once your app has its keys back. During a payment it waits for the result.
   *
   * @example
   * await screens.close();
   * followDeepLink();
   */
  close(): Promise<void>;
}

/** Copies of a picture in the sizes that are drawn. */
export interface PictureCopies {
  tile: string;
  backdrop: string;
  /** It is portrait or transparent, so it must not be cropped. */
  whole?: boolean;
}
