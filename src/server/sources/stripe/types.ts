export interface StripeOptions {
  /** `sk_…`, or an `rk_…` that may read subscriptions, customers, invoices and Checkout sessions. Only its mode is followed. */
  secretKey: string;
  /** The `whsec_…` of the webhook endpoint. */
  webhookSecret: string;
  /** Replaces Stripe's address, for tests. */
  apiUrl?: string;
  /** Who viewers are told bills the plan, such as `flix.example`. */
  billedBy: string;
  /** Where a viewer manages the plan. */
  manageUrl?: string;
  /** The key of Stripe's metadata that holds your user's ID; `customerId` unless set. */
  customerKey?: string;
  /** What each product gives, by Stripe's product ID. */
  products: Record<string, { entitlement: string | string[]; title?: string }>;
}

/** What the server keeps of a Stripe subscription, beside the entries in its customer's ledger. */
export interface StripeRecord {
  subscriptionId: string;
  stripeCustomerId?: string;
  /** The IDs and numbers of the invoices that have been seen. */
  invoices?: string[];
  /** What Stripe puts before the dash in this customer's invoice numbers. */
  invoicePrefix?: string;
  /** False in test mode. */
  live: boolean;
  /** Stripe's, as last read. */
  status: string;
  productIds: string[];
  /** The end of the latest period in which it was seen to give access; 0 for none. */
  paidUntil: number;
  /** Your user. */
  customerId?: string;
  /** An operator chose that user, so its metadata no longer counts. */
  assigned?: boolean;
  /** Set while it may be charged and gives nothing: it names no user, or the settings name none of its products. */
  held?: { reason: 'no-customer' | 'unknown-product'; since: number };
}
