import type { ProductSettings } from '../checkout/ledger/types.js';
import type { Zone } from '../dpi/types.js';
import type { DynamicProducts } from './dynamic/types.js';
import type { CheckoutEvent } from './events/types.js';
import type { GalaxyStoreOptions } from './galaxy-store/types.js';
import type { WalletOptions } from './wallet/types.js';

/** The seller's own login. The token's `sub` is the customer. Give `jwksUrl` or `secret`. */
export interface JwtAuth {
  mode: 'jwt';
  issuer: string;
  audience: string;
  jwksUrl?: string;
  /** At least 32 characters, for HS256, HS384 or HS512. */
  secret?: string;
}

/** With `samsung-uid`, whoever knows a customer's ID is that customer. */
export type ServerAuth = JwtAuth | { mode: 'samsung-uid' };

type LogMethod = (fields: object, message: string) => void;

/** A pino logger is one. */
export interface ServerLogger {
  info: LogMethod;
  warn: LogMethod;
  error: LogMethod;
}

export interface CheckoutServerOptions {
  /** The application ID from Seller Office. */
  appId: string | number;
  /** The DPI security key of the zone. */
  securityKey: string;
  auth: ServerAuth;
  /** `file:PATH` or `postgres://…`; `file:data/checkout.db` unless set. */
  databaseUrl?: string;
  /** `PRD` unless set. */
  zone?: Zone;
  /** What each product grants, by `ItemID`. */
  products?: Record<string, ProductSettings>;
  /** The seller's own titles to rent or buy. */
  dynamicProducts?: DynamicProducts;
  /** Replaces Samsung's address. */
  dpiUrl?: string;
  /** `false` accepts lists whose check value does not match. */
  verifyCheckValues?: boolean;
  /** Takes over the balances that TVs kept before there was a server. */
  carryOverBalances?: boolean;
  /** How long a country's catalog is kept before DPI is asked again; 300 unless set. */
  catalogSeconds?: number;
  /** Requests a minute from one customer; 300 unless set. */
  customerRateLimit?: number;
  /** Requests a minute from one address; 1,200 unless set. */
  addressRateLimit?: number;
  /** How many proxies in front of the server add to `X-Forwarded-For`. */
  trustedProxies?: number;
  /** The longest that a purchase which can renew or be refunded goes without a read of DPI; a day unless set. */
  refreshSeconds?: number;
  /** Calls a second that this instance may make to DPI in the background; 20 unless set. */
  refreshRate?: number;
  /** `false` leaves refreshes and the sending of events to other instances, or to `runDueWork`. */
  backgroundWork?: boolean;
  /** Where events are sent, as Standard Webhooks. It goes with `webhookSecret`. */
  webhookUrl?: string;
  /** `whsec_` and then random bytes in Base64. */
  webhookSecret?: string;
  /** Hears of each event at least once. If it throws or takes over 10 seconds, it is called again later. */
  onEvent?(event: CheckoutEvent): unknown;
  /** Turns on `POST /v1/admin/…` and `GET /metrics`, which take it as a bearer token. At least 32 characters. */
  adminKey?: string;
  /** Turns on `POST /iap/isn`. */
  galaxyStore?: GalaxyStoreOptions;
  /** Turns on `POST /cards/:cardId/:refId`. */
  wallet?: WalletOptions;

  /** Replaces the global `fetch`, for DPI, the JWKS, the Galaxy Store and the webhook. */
  fetch?: typeof fetch;
  /** Replaces `Date.now`. */
  now?: () => number;
  /** Replaces the JSON lines on standard output. */
  logger?: ServerLogger;
}
