import type { LocalizedText, ProductPresentation } from '../../checkout/ledger/types.js';

/** Something of the seller's own to rent or buy. */
export interface DynamicTitle extends ProductPresentation {
  /** What `buy` takes, and `DynmcProductID`. It must differ from every other title's, and from every `ItemID`. */
  id: string;
  /** Samsung's payment sheet and the history get the English text, or else the first. */
  title: LocalizedText;
  image?: string;
  /** How long a rental runs, from delivery. Without it the title is owned for good. */
  rentalMinutes?: number;
  /** What it unlocks, or several; its `id` unless set. A rental and a purchase of one film may share it. */
  entitlement?: string | string[];
  /** By country code. It is on sale in these countries alone. */
  prices: Record<string, { price: string; currency: string }>;
}

export interface DynamicProduct {
  /** A list, or a function that gives the titles on sale in a country. */
  titles: DynamicTitle[] | ((country: string) => DynamicTitle[] | Promise<DynamicTitle[]>);
  shareCategory?: string;
  taxCategory?: string;
}

/** By the `ItemID` of the DPI product that the titles are sold under. */
export type DynamicProducts = Record<string, DynamicProduct>;
