import * as v from 'valibot';
import type { Zone } from '../../dpi/types.js';
import { flag, oneOf, wholeNumber } from '../../settings/fields.js';
import { AUTH_OPTIONS, type ServerAuth } from './auth/options.js';
import type { ServerLogger } from './log/fields.js';
import type { OptionTable } from './options.js';

export interface PlatformOptions {
  /** The application ID from Seller Office. */
  appId: string | number;
  auth: ServerAuth;
  /** `file:PATH` or `postgres://…`; `file:data/checkout.db` unless set. */
  databaseUrl?: string;
  /** `PRD` unless set. */
  zone?: Zone;
  /** Requests a minute from one customer; 300 unless set. */
  customerRateLimit?: number;
  /** Requests a minute from one address; 1,200 unless set. */
  addressRateLimit?: number;
  /** How many proxies in front of the server add to `X-Forwarded-For`. */
  trustedProxies?: number;
  /** `false` leaves refreshes and the sending of events to other instances, or to `runDueWork`. */
  backgroundWork?: boolean;
  /** Replaces the global `fetch`, for DPI, the JWKS, the Galaxy Store and the webhook. */
  fetch?: typeof fetch;
  /** Replaces `Date.now`. */
  now?: () => number;
  /** Replaces the JSON lines on standard output. */
  logger?: ServerLogger;
  /** Leaves the operator's routes, the console and the metrics out of `app`, for you to serve `operatorApp` apart. */
  separateOperatorApp?: boolean;
}

/** The same, checked and with their defaults. */
export type PlatformConfig = Required<Omit<PlatformOptions, 'trustedProxies'>> & {
  appId: string;
  trustedProxies?: number;
};

const send: typeof fetch = (input, init) => fetch(input, init);

export const PLATFORM_OPTIONS = {
  auth: AUTH_OPTIONS,
  databaseUrl: {
    variable: 'DATABASE_URL',
    schema: v.optional(v.string('file:PATH or postgres://…'), 'file:data/checkout.db'),
    secret: true,
  },
  zone: {
    variable: 'DPI_ZONE',
    schema: v.optional(oneOf('PRD', 'DEV'), 'PRD'),
    fromSettings: ({ zone }) => zone,
  },
  // A purchase takes under ten requests; the rest is room for a game that spends often.
  customerRateLimit: { variable: 'CUSTOMER_RATE_LIMIT', schema: v.optional(wholeNumber(1), 300) },
  // A carrier may put many homes behind one address.
  addressRateLimit: { variable: 'ADDRESS_RATE_LIMIT', schema: v.optional(wholeNumber(1), 1200) },
  trustedProxies: { variable: 'TRUSTED_PROXIES', schema: v.optional(wholeNumber(0)) },
  backgroundWork: { schema: v.optional(flag, true) },
  separateOperatorApp: { schema: v.optional(flag, false) },
  fetch: { schema: v.optional(v.function('a function'), () => send) },
  now: { schema: v.optional(v.function('a function'), () => () => Date.now()) },
} satisfies OptionTable;
