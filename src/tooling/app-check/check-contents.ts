import type { Environment } from '../../settings/environment.js';
import { type Finding, fail, warn } from '../finding.js';
import type { Usage } from '../wgt/permissions.js';
import { PLACEHOLDER_KEY } from './check-credentials.js';
import { type AppScan, optionValues } from './scan.js';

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
