import type { Environment } from '../../settings/environment.js';
import type { Settings } from '../../settings/schema.js';
import { type Finding, fail, warn } from '../finding.js';
import type { Usage } from '../wgt/permissions.js';
import { type AppScan, optionValues } from './scan.js';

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

/** Shorter text would be found in any bundle by chance. */
const SHORTEST_KEY = 8;

const names = (paths: string[]): string => [...new Set(paths)].join(', ');

/** The files that hold a DPI key: the one in the environment, or any that is written as a `securityKey`. */
export function filesWithKey(scan: AppScan, env: Environment): string[] {
  if (optionValues(scan, 'securityKey').includes(PLACEHOLDER_KEY)) return [];
  const { files, scripts } = scan;
  const keys = [env.DPI_SECURITY_KEY, env.DPI_SECURITY_KEY_DEV].flatMap((key) =>
    key ? (key.length >= SHORTEST_KEY ? [key] : [`"${key}"`, `'${key}'`]) : [],
  );
  return [
    ...[...files].filter(([, content]) => keys.some((key) => content.includes(key))).map(([path]) => path),
    ...scripts.filter(({ holdsSecurityKey }) => holdsSecurityKey).map(({ path }) => path),
  ];
}

/** Looks for what must not reach viewers. */
export function checkContents(scan: AppScan, usage: Usage, env: Environment): Finding[] {
  if (usage.sandbox) {
    return [
      warn(
        'The app holds sandbox code and the settings have "sandbox": true, so it is a demo that charges nobody.',
      ),
    ];
  }
  const findings: Finding[] = [];
  const withSandbox = scan.scripts.filter(({ holdsSandbox }) => holdsSandbox).map(({ path }) => path);
  if (withSandbox.length > 0) {
    findings.push(
      fail(
        `Sandbox code is in ${names(withSandbox)}, and it gives products away. Remove the import of ` +
          'tizen-checkout/sandbox from this build. For a demo, add to the settings:\n"sandbox": true',
      ),
    );
  }
  const withKey = usage.serverUrl ? filesWithKey(scan, env) : [];
  if (withKey.length > 0) {
    findings.push(
      fail(
        `A DPI security key is in ${names(withKey)}, where anyone can read it. The app uses your server, and needs ` +
          `none. Remove securityKey, and keep:\ncreateCheckout({ appId, serverUrl: '${usage.serverUrl}' })`,
      ),
    );
  }
  if (optionValues(scan, 'zone').includes('DEV')) {
    findings.push(
      warn("The app sets zone: 'DEV', so every TV uses the staging zone. Remove it before a release."),
    );
  }
  return findings;
}
