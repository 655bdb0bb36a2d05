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
import { withoutQuotes } from './auth/quotes.js';
import { tuning } from './config.js';
import { receiverOptionsOf } from './notifications/settings.js';
import type { CheckoutServerOptions, JwtAuth, ServerAuth } from './options.js';
import { type SecretOptions, secretMistakes } from './secrets.js';

const AUTH_VARIABLES: Record<keyof JwtAuth, string> = {
  mode: 'CHECKOUT_AUTH',
  issuer: 'JWT_ISSUER',
  audience: 'JWT_AUDIENCE',
  jwksUrl: 'JWT_JWKS_URL',
  secret: 'JWT_SECRET',
};

const SECRET_VARIABLES: Record<keyof SecretOptions, string> = {
  adminKey: 'ADMIN_KEY',
  webhookUrl: 'WEBHOOK_URL',
  webhookSecret: 'WEBHOOK_SECRET',
};

const variables = v.object({
  DPI_ZONE: tuning.zone,
  CATALOG_SECONDS: tuning.catalogSeconds,
  CUSTOMER_RATE_LIMIT: tuning.customerRateLimit,
  ADDRESS_RATE_LIMIT: tuning.addressRateLimit,
  TRUSTED_PROXIES: tuning.trustedProxies,
  REFRESH_SECONDS: tuning.refreshSeconds,
  REFRESH_RATE: tuning.refreshRate,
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

function secretsOf(env: Environment): SecretOptions {
  return Object.fromEntries(
    Object.entries(SECRET_VARIABLES).map(([option, name]) => [
      option,
      withoutQuotes(env[name] ?? '') || undefined,
    ]),
  );
}

/** What the settings file says of the sales themselves, whichever DPI they go through. */
export function salesOptions(settings: Settings): Partial<CheckoutServerOptions> & { appId: string } {
  const { appId, products, dynamicProducts, verifyCheckValues, carryOverBalances } = settings;
  return { appId, products, dynamicProducts, verifyCheckValues, carryOverBalances };
}

function zoneOf({ settings, env }: Project): Zone {
  return (env.DPI_ZONE ?? settings.zone) === 'DEV' ? 'DEV' : 'PRD';
}

function securityKeyOf(project: Project): string | undefined {
  return (zoneOf(project) === 'DEV' && project.env.DPI_SECURITY_KEY_DEV) || project.env.DPI_SECURITY_KEY;
}

function dpiMistakes(project: Project): string[] {
  return [
    ...(project.settings.sandbox && !project.settings.dpiUrl ? [DEMO_ADVICE] : []),
    ...(securityKeyOf(project)
      ? []
      : ['DPI_SECURITY_KEY is not set. Put the key from the DPI portal in the environment or in .env.']),
  ];
}

/** How to reach DPI. */
export function dpiOptionsOf(project: Project, source: string): { securityKey: string; dpiUrl?: string } {
  const mistakes = dpiMistakes(project);
  if (mistakes.length) throw settingsError(source, ...mistakes);
  const env = { ...project.env, DPI_SECURITY_KEY: securityKeyOf(project) };
  return {
    securityKey: requireSecurityKeys({ ...project, env }).securityKey,
    dpiUrl: project.settings.dpiUrl,
  };
}

/** Where the ledgers are and how they are kept, which is all that most of an operator's commands need. */
export function ledgerOptionsOf(project: Project): {
  databaseUrl: string;
  zone: Zone;
  refreshSeconds: number;
} {
  const { file, env } = project;
  const read = v.safeParse(v.pick(variables, ['DPI_ZONE', 'REFRESH_SECONDS']), env, { abortPipeEarly: true });
  if (!read.success) throw settingsError('The environment', ...read.issues.map(describeMistake));
  const databaseUrl = env.DATABASE_URL ?? `file:${join(dirname(file), 'data', 'checkout.db')}`;
  return { databaseUrl, zone: zoneOf(project), refreshSeconds: read.output.REFRESH_SECONDS };
}

/** The options that a seller's settings file and environment stand for. */
export function serverOptionsOf(project: Project): CheckoutServerOptions {
  const { settings, env } = project;
  const auth = authOf(env);
  const secrets = secretsOf(env);
  const read = v.safeParse(variables, env, { abortPipeEarly: true });
  const mistakes = [
    ...dpiMistakes(project),
    ...authMistakes(auth, (field) => AUTH_VARIABLES[field]),
    ...secretMistakes(secrets, (option) => SECRET_VARIABLES[option]),
    ...(read.issues ?? []).map(describeMistake),
  ];
  if (!read.success || mistakes.length) throw settingsError(CANNOT_START, ...mistakes);

  return {
    ...salesOptions(settings),
    ...dpiOptionsOf(project, CANNOT_START),
    auth,
    ...secrets,
    ...ledgerOptionsOf(project),
    ...receiverOptionsOf(project, CANNOT_START),
    catalogSeconds: read.output.CATALOG_SECONDS,
    customerRateLimit: read.output.CUSTOMER_RATE_LIMIT,
    addressRateLimit: read.output.ADDRESS_RATE_LIMIT,
    trustedProxies: read.output.TRUSTED_PROXIES,
    refreshRate: read.output.REFRESH_RATE,
  };
}
