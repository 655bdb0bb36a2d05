import type { Environment } from '../../settings/environment.js';
import type { Settings } from '../../settings/schema.js';
import { type Finding, fail } from '../finding.js';
import type { Usage } from '../wgt/permissions.js';
import type { AppScan } from './scan.js';

/** `createCheckout` needs some key, so the Vite plugin builds this one in until there is a real one. */
export const PLACEHOLDER_KEY = 'not-set';

const NO_KEY =
  'The app was built with no DPI key, so it cannot sell on a TV. Set the variable that its securityKey ' +
  'comes from, and build again. For tizen-checkout/settings, add to .env:\nDPI_SECURITY_KEY=…';

function checkKey({ scripts }: AppScan, { serverUrl }: Usage, env: Environment): Finding[] {
  // Options with no app ID either are defaults, which the app fills in later.
  const keys = scripts
    .flatMap(({ options }) => options)
    .flatMap((fields) => (fields.get('appId') === '' ? [] : (fields.get('securityKey') ?? [])));
  if (keys.includes(PLACEHOLDER_KEY)) return [fail(NO_KEY)];
  if (serverUrl || keys.length === 0) return [];
  if (keys.every((key) => key === '')) return [fail(NO_KEY)];
  const known = [env.DPI_SECURITY_KEY, env.DPI_SECURITY_KEY_DEV];
  if (!env.DPI_SECURITY_KEY || keys.some((key) => known.includes(key))) return [];
  return [fail("The app's securityKey is not DPI_SECURITY_KEY. Correct one of the two, and build again.")];
}

function checkAppId({ scripts }: AppScan, settings?: Settings): Finding[] {
  // Settings that are on the sandbox may still have the starter's ID.
  if (!settings || settings.sandbox) return [];
  // Other libraries have an appId beside a serverUrl too.
  const ids = scripts
    .flatMap(({ options }) => options)
    .filter((fields) => fields.has('securityKey') || fields.has('products'))
    .flatMap((fields) => fields.get('appId') || []);
  if (ids.length === 0 || ids.includes(settings.appId)) return [];
  return [
    fail(`The app's appId is ${ids[0]}, but the settings have ${settings.appId}. Correct one of the two.`),
  ];
}

/** The doctor tries the settings' app ID and the environment's key, which proves nothing for an app that has others. */
export function checkCredentials(
  scan: AppScan,
  usage: Usage,
  env: Environment,
  settings?: Settings,
): Finding[] {
  if (usage.sandbox) return [];
  return [...checkAppId(scan, settings), ...checkKey(scan, usage, env)];
}
