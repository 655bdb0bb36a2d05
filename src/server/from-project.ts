import { dirname, join } from 'node:path';
import * as v from 'valibot';
import type { Zone } from '../dpi/types.js';
import type { Environment } from '../settings/environment.js';
import { settingsError } from '../settings/error.js';
import { describeMistake } from '../settings/mistakes.js';
import type { Project } from '../settings/project.js';
import type { Settings } from '../settings/schema.js';
import { requireSecurityKeys } from '../settings/security-keys.js';
import { authMistakes } from './auth/mistakes.js';
import { tuning } from './config.js';
import { receiverOptionsOf } from './notifications/settings.js';
import type { CheckoutServerOptions, JwtAuth, ServerAuth } from './options.js';

const AUTH_VARIABLES: Record<keyof JwtAuth, string> = {
  mode: 'CHECKOUT_AUTH',
  issuer: 'JWT_ISSUER',
  audience: 'JWT_AUDIENCE',
  jwksUrl: 'JWT_JWKS_URL',
  secret: 'JWT_SECRET',
};

const variables = v.object({
  DPI_ZONE: tuning.zone,
  CATALOG_SECONDS: tuning.catalogSeconds,
  CUSTOMER_RATE_LIMIT: tuning.customerRateLimit,
  ADDRESS_RATE_LIMIT: tuning.addressRateLimit,
  TRUSTED_PROXIES: tuning.trustedProxies,
});

const CANNOT_START = 'The server cannot start';
const DEMO_ADVICE =
  'The settings have "sandbox": true, and the server would call Samsung. To try it on the sandbox, run ' +
  '`npx tizen-checkout preview --server` (in a clone, `npm start -- --server`), ' +
  'or set "dpiUrl" to a sandbox that you serve. For real sales, remove "sandbox".';

function authOf(env: Environment): ServerAuth {
  return Object.fromEntries(
    Object.entries(AUTH_VARIABLES).map(([field, name]) => [field, env[name]]),
  ) as ServerAuth;
}

/** What the settings file says of the sales themselves, whichever DPI they go through. */
export function salesOptions(settings: Settings): Partial<CheckoutServerOptions> & { appId: string } {
  const { appId, products, dynamicProducts, verifyCheckValues, carryOverBalances } = settings;
  return { appId, products, dynamicProducts, verifyCheckValues, carryOverBalances };
}

/** Where the ledgers are, which is all that an operator's command needs. */
export function ledgerOptionsOf({ file, env }: Project): { databaseUrl: string; zone: Zone } {
  const read = v.safeParse(v.pick(variables, ['DPI_ZONE']), env);
  if (!read.success) throw settingsError('The environment', ...read.issues.map(describeMistake));
  const databaseUrl = env.DATABASE_URL ?? `file:${join(dirname(file), 'data', 'checkout.db')}`;
  return { databaseUrl, zone: read.output.DPI_ZONE };
}

/** The options that a seller's settings file and environment stand for. */
export function serverOptionsOf({ file, settings, env }: Project): CheckoutServerOptions {
  const auth = authOf(env);
  const key = (env.DPI_ZONE === 'DEV' && env.DPI_SECURITY_KEY_DEV) || env.DPI_SECURITY_KEY;
  const read = v.safeParse(variables, env, { abortPipeEarly: true });
  const mistakes = [
    ...(settings.sandbox && !settings.dpiUrl ? [DEMO_ADVICE] : []),
    ...authMistakes(auth, (field) => AUTH_VARIABLES[field]),
    ...(key
      ? []
      : ['DPI_SECURITY_KEY is not set. Put the key from the DPI portal in the environment or in .env.']),
    ...(read.issues ?? []).map(describeMistake),
  ];
  if (!read.success || mistakes.length) throw settingsError(CANNOT_START, ...mistakes);

  const { securityKey } = requireSecurityKeys({ file, settings, env: { ...env, DPI_SECURITY_KEY: key } });
  return {
    ...salesOptions(settings),
    dpiUrl: settings.dpiUrl,
    securityKey,
    auth,
    ...ledgerOptionsOf({ file, settings, env }),
    ...receiverOptionsOf({ file, settings, env }, CANNOT_START),
    catalogSeconds: read.output.CATALOG_SECONDS,
    customerRateLimit: read.output.CUSTOMER_RATE_LIMIT,
    addressRateLimit: read.output.ADDRESS_RATE_LIMIT,
    trustedProxies: read.output.TRUSTED_PROXIES,
  };
}
