export type GalaxyEventName =
  | 'ITEM_PURCHASED'
  | 'ITEM_REFUNDED'
  | 'ARS_SUBSCRIBED'
  | 'ARS_UNSUBSCRIBED'
  | 'ARS_RENEWED'
  | 'ARS_IN_GRACE_PERIOD'
  | 'ARS_OUT_GRACE_PERIOD'
  | 'ARS_REFUNDED'
  | 'ARS_RESUBSCRIBED'
  | 'ARS_UPDOWNGRADED'
  | 'ARS_PRICECHANGE_AGREED'
  | 'ORDER_HISTORY_DELETED'
  | 'TEST';

/** A verified notification. */
export interface GalaxyEvent {
  /** Ours, and the same for a repeat. */
  id: string;
  /** The token's `sub`. Samsung may add events. */
  name: GalaxyEventName | (string & {});
  /** Milliseconds since 1970. */
  signedAt: number;
  /** As Samsung sent it, with times in seconds. */
  data: Record<string, unknown>;
}

/**
 * What came of an event. `waiting`: it is not yet confirmed, or not yet started. `refused`: Samsung has not
 * confirmed it when asked.
 * `unknown-item`: the settings do not say what it gives. `test`: a test purchase, in production. `recorded`: it concerns no purchase that we can name.
 */
export type GalaxyOutcome =
  'applied' | 'waiting' | 'no-customer' | 'unknown-item' | 'refused' | 'test' | 'recorded';

export interface StoredGalaxyEvent extends GalaxyEvent {
  receivedAt: number;
  outcome: GalaxyOutcome;
  /** The item's purchase, or the one that started the subscription. */
  purchaseId?: string;
  /** Whose ledger holds the purchase. */
  customerId?: string;
}

/** A purchase as a customer's ledger now has it. */
export interface GalaxyPurchase {
  customerId: string;
  purchaseId: string;
  itemId: string;
  /** Also true of one that was taken back, as by giving it to another customer. */
  refunded: boolean;
  /** It was not refunded, but is now another customer's. */
  transferred?: boolean;
  /** When a subscription or a pass ends, in milliseconds since 1970. */
  endsAt?: number;
  renews?: boolean;
}

/** A purchase whose receipt Samsung has confirmed, with what the phone app passed to the Galaxy Store. */
export interface GalaxyOrder {
  /** The item's purchase, or the one that started the subscription. */
  purchaseId: string;
  orderId?: string;
  itemId?: string;
  obfuscatedAccountId?: string;
  passThroughParam?: string;
}

export interface GalaxyStoreOptions {
  /** The IAP public key itself, as PEM or Base64. */
  publicKey: string;
  packageName: string;
  /** Replaces both of Samsung's addresses. */
  url?: string;
  /** With `serviceAccountId`, turns on the subscription status call. */
  accessToken?: string;
  serviceAccountId?: string;
  /**
   * Finds a purchase's customer in your own records. Return nothing to fall back on `obfuscatedAccountId`.
   * If it throws, or takes over 5 seconds, it is called again later.
   */
  customerOf?(order: GalaxyOrder): string | null | undefined | Promise<string | null | undefined>;
  /** Whether `passThroughParam` is the customer's ID when nothing else names one. True unless `customerOf` is set. */
  passThroughIsCustomer?: boolean;
  /** A new event is stored. It is not yet confirmed, so deliver nothing for it. */
  onEvent?(event: GalaxyEvent): unknown;
  /** A confirmed purchase has entered a ledger, or changed there. */
  onPurchase?(purchase: GalaxyPurchase): unknown;
}

export interface GalaxyEventFilter {
  outcome?: GalaxyOutcome;
  purchaseId?: string;
  /** 100 unless set. */
  limit?: number;
  offset?: number;
}

export interface GalaxyReadRequest {
  /** Of an item, or of any payment of a subscription. */
  purchaseId: string;
  /** Who gets it, in place of the customer that its receipt names. */
  customerId?: string;
  /** The end of a subscription's paid time. It is needed only without the credentials for the status call. */
  endsAt?: number | string;
}

export interface GalaxyStore {
  /** Stored events, in the order of their arrival. */
  events(filter?: GalaxyEventFilter): Promise<StoredGalaxyEvent[]>;
  /** Gives the event's purchase, or its whole subscription, to a customer, and takes it from any other. */
  assignCustomer(eventId: string, customerId: string): Promise<void>;
}
