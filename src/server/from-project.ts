import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { settingsError } from '../settings/error.js';
import type { Project } from '../settings/project.js';
import type { Settings } from '../settings/schema.js';
import { requireSecurityKeys } from '../settings/security-keys.js';
import type { CheckoutServerOptions } from './features.js';
import { optionsOfProject, withoutQuotes } from './platform/options.js';
import { OPTIONS } from './server.js';

const CANNOT_START = 'The server cannot start';
const DEMO_ADVICE =
  'The settings have "sandbox": true, and the server would call Samsung. To try it on the sandbox, run ' +
  '`npx tizen-checkout preview --server` (in a clone, `npm start -- --server`), ' +
  'or set "dpiUrl" to a sandbox that you serve. For real sales, remove "sandbox".';

/** What the settings file says of the sales themselves, whichever DPI they go through. */
export function salesOptions(settings: Settings): Partial<CheckoutServerOptions> & { appId: string } {
  const { appId, products, dynamicProducts, verifyCheckValues, carryOverBalances } = settings;
  return { appId, products, dynamicProducts, verifyCheckValues, carryOverBalances };
}

function securityKeyOf({ settings, env }: Project): string | undefined {
  const isStaging = withoutQuotes(env.DPI_ZONE ?? settings.zone ?? '') === 'DEV';
  return (isStaging && env.DPI_SECURITY_KEY_DEV) || env.DPI_SECURITY_KEY;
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

/** Some of the options, for a command that should ask only for what it uses. */
export function someOptionsOf<Name extends keyof CheckoutServerOptions>(
  project: Project,
  source: string,
  ...names: Name[]
): Pick<CheckoutServerOptions, Name> {
  const table = Object.entries(OPTIONS).filter(([option]) => names.includes(option as Name));
  return optionsOfProject(Object.fromEntries(table), project, source);
}

function databaseUrlOf({ file, env }: Project): string {
  if (env.DATABASE_URL) return withoutQuotes(env.DATABASE_URL);
  const path = join(dirname(file), 'data', 'checkout.db');
  // That is how a host passes on a secret that it could not find. A blank line in `.env` is only a form left unfilled.
  if (process.env.DATABASE_URL !== undefined && !existsSync(path)) {
    throw settingsError(
      'The environment',
      `DATABASE_URL is set but empty, so no new database was made. Give it your database's URL, or unset it to use ${path}.`,
    );
  }
  return `file:${path}`;
}

/** Where the ledgers are and how they are kept, which is all that most of an operator's commands need. */
export function ledgerOptionsOf(
  project: Project,
): Pick<CheckoutServerOptions, 'databaseUrl' | 'zone' | 'refreshSeconds'> {
  return {
    ...someOptionsOf(project, 'The environment', 'zone', 'refreshSeconds'),
    databaseUrl: databaseUrlOf(project),
  };
}

/** The options that a seller's settings file and environment stand for. */
export function serverOptionsOf(project: Project): CheckoutServerOptions {
  const { securityKey: _, ...table } = OPTIONS;
  return {
    ...optionsOfProject<CheckoutServerOptions>(table, project, CANNOT_START, dpiMistakes(project)),
    ...salesOptions(project.settings),
    ...dpiOptionsOf(project, CANNOT_START),
    databaseUrl: databaseUrlOf(project),
  };
}
