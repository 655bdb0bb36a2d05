import * as v from 'valibot';
import { settingsError } from '../settings/error.js';
import { flag, oneOf, wholeNumber } from '../settings/fields.js';
import { describeMistake } from '../settings/mistakes.js';
import { parseSettings } from '../settings/schema.js';
import { authMistakes } from './auth/mistakes.js';
import { withTitleGrants } from './dynamic/grants.js';
import { checkDynamicProducts } from './dynamic/titles.js';
import { standardOutputLog } from './log/standard-output.js';
import { type ReceiverConfig, receiverConfig } from './notifications/settings.js';
import type { CheckoutServerOptions } from './options.js';
import { secretMistakes } from './secrets.js';

const SOURCE = 'createCheckoutServer';

export const tuning = {
  zone: v.optional(oneOf('PRD', 'DEV'), 'PRD'),
  catalogSeconds: v.optional(wholeNumber(0), 300),
  /** A purchase takes under ten requests; the rest is room for a game that spends often. */
  customerRateLimit: v.optional(wholeNumber(1), 300),
  /** A carrier may put many homes behind one address. */
  addressRateLimit: v.optional(wholeNumber(1), 1200),
  trustedProxies: v.optional(wholeNumber(0)),
  refreshSeconds: v.optional(wholeNumber(1), 86_400),
  /** Samsung publishes no limit. This reads over a million customers a day. */
  refreshRate: v.optional(wholeNumber(1), 20),
  backgroundWork: v.optional(flag, true),
};

type Defaulted =
  | 'databaseUrl'
  | 'dynamicProducts'
  | 'fetch'
  | 'now'
  | 'logger'
  | Exclude<keyof typeof tuning, 'trustedProxies'>;

/** The options, checked and with their defaults. */
export type ServerConfig = Omit<CheckoutServerOptions, keyof ReceiverConfig> &
  ReceiverConfig &
  Required<Pick<CheckoutServerOptions, Defaulted>> & { appId: string };

export function configOf(options: CheckoutServerOptions): ServerConfig {
  const { appId, products, dpiUrl, verifyCheckValues, carryOverBalances } = options;
  const settings = parseSettings({ appId, products, dpiUrl, verifyCheckValues, carryOverBalances }, SOURCE);
  const tuned = v.safeParse(v.object(tuning), options, { abortPipeEarly: true });
  const mistakes = [
    ...(typeof options.securityKey === 'string' && options.securityKey ? [] : ['securityKey must be set.']),
    ...authMistakes(options.auth, (field) => `auth.${field}`),
    ...secretMistakes(options, (option) => option),
    ...(options.onEvent === undefined || typeof options.onEvent === 'function'
      ? []
      : ['onEvent must be a function.']),
    ...(tuned.issues ?? []).map(describeMistake),
  ];
  if (!tuned.success || mistakes.length) throw settingsError(SOURCE, ...mistakes);
  const dynamicProducts = checkDynamicProducts(options.dynamicProducts ?? {}, SOURCE);
  return {
    ...options,
    ...tuned.output,
    ...receiverConfig(options, SOURCE),
    appId: settings.appId,
    products: withTitleGrants(settings.products, dynamicProducts),
    dynamicProducts,
    databaseUrl: options.databaseUrl ?? 'file:data/checkout.db',
    fetch: options.fetch ?? ((input, init) => fetch(input, init)),
    now: options.now ?? (() => Date.now()),
    logger: options.logger ?? standardOutputLog().logger,
  };
}
