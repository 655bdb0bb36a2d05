import { DPI_URLS } from '../../dpi/transport.js';
import { type Finding, fail, warn } from '../finding.js';
import type { StoreFiles } from '../store/files.js';
import { accessLine, privilegeLine } from '../wgt/config-xml.js';
import { ICON_RULE, isUsableIcon } from '../wgt/icon.js';
import type { Manifest } from '../wgt/manifest.js';
import { backEnds, SSO_PARTNER } from '../wgt/permissions.js';
import type { AppNeeds } from './needs.js';
import { localPath } from './pages.js';

const VERSION_LIMITS = [255, 255, 65535];

/** Whether a rule such as `https://example.com`, `*.example.com` or `https:` covers an origin. */
function covers(rule: string, origin: string, subdomains = false): boolean {
  const { protocol, host } = new URL(origin);
  const [, scheme = protocol, ruleHost = ''] = /^(?:(\w+:)(?:\/\/|$))?([^/]*)/.exec(rule.toLowerCase()) ?? [];
  if (!rule || scheme !== protocol) return false;
  if (ruleHost === '' || ruleHost === '*') return true;
  if (ruleHost.startsWith('*.')) return host.endsWith(ruleHost.slice(1));
  const address = `${protocol}//${ruleHost}`;
  // Parsed, so that a default port and a name in another alphabet are spelled as in the origin.
  const allowed = URL.canParse(address) ? new URL(address).host : ruleHost;
  return host === allowed || (subdomains && host.endsWith(`.${allowed}`));
}

function checkPolicy(policy: string, { origins, usage }: AppNeeds): Finding[] {
  const directives = policy.split(';').map((directive) => directive.trim().split(/\s+/));
  const sourcesOf = (wanted: string): string[] | undefined =>
    directives.find(([name]) => name?.toLowerCase() === wanted)?.slice(1);
  const forCalls = sourcesOf('connect-src') ?? sourcesOf('default-src');
  if (!forCalls) return [];
  // What the other addresses are used for is not known, so any directive may allow them.
  const called = backEnds(usage).map((address) => new URL(address).origin);
  const closed = origins.filter(
    (origin) =>
      !(called.includes(origin) ? forCalls : directives.flat()).some((source) => covers(source, origin)),
  );
  if (closed.length === 0) return [];
  return [
    fail(
      "config.xml's content-security-policy replaces its <access> rules, and closes addresses that the app needs. " +
        `Add to it, under connect-src for calls and img-src for pictures:\n${closed.join(' ')}`,
    ),
  ];
}

function checkAccess({ access, securityPolicy }: Manifest, needs: AppNeeds): Finding[] {
  if (securityPolicy !== undefined) return checkPolicy(securityPolicy, needs);
  const closed = needs.origins.filter(
    (origin) => !access.some((rule) => covers(rule.origin, origin, rule.subdomains)),
  );
  if (closed.length === 0) return [];
  const advice = closed.some((origin) => DPI_URLS.PRD.startsWith(origin))
    ? ' (An app that uses your server does not call DPI: give the settings its "serverUrl".)'
    : '';
  const lines = closed.map(accessLine).join('\n');
  return [fail(`A TV closes every address that config.xml does not name.${advice} Add:\n${lines}`)];
}

function checkPrivileges(manifest: Manifest, { privileges, usage }: AppNeeds): Finding[] {
  const missing = privileges.filter((name) => !manifest.privileges.includes(name));
  // The code may pass a customerId in a way that cannot be seen without running it.
  const doubtful = usage.ownSignIn ? undefined : SSO_PARTNER;
  const lines = missing.filter((name) => name !== doubtful).map(privilegeLine);
  const findings = lines.length > 0 ? [fail(`config.xml lacks privileges. Add:\n${lines.join('\n')}`)] : [];
  if (doubtful && missing.includes(doubtful)) {
    const advice = "Unless your app gives createCheckout its own customerId, it uses Samsung's sign-in.";
    findings.push(warn(`${advice} Add to config.xml:\n${privilegeLine(doubtful)}`));
  }
  return findings;
}

function checkVersions({ version, requiredVersion }: Manifest): Finding[] {
  const findings: Finding[] = [];
  const numbers = /^\d+\.\d+\.\d+$/.test(version) ? version.split('.').map(Number) : [];
  if (!VERSION_LIMITS.every((limit, index) => (numbers[index] ?? Infinity) <= limit)) {
    findings.push(
      fail(
        'The version in config.xml must be three numbers up to 255.255.65535. On <widget>, set:\nversion="1.0.0"',
      ),
    );
  }
  if (!(Number.parseFloat(requiredVersion) >= 4)) {
    findings.push(
      warn(
        'config.xml admits TVs from before 2018, which tizen-checkout does not support. On <tizen:application>, set:\nrequired_version="4.0"',
      ),
    );
  }
  return findings;
}

function checkIcon({ icon = 'icon.png' }: Manifest, files: StoreFiles): Finding[] {
  const path = localPath({ from: 'config.xml', address: icon }) ?? icon;
  return isUsableIcon(files.get(path)) ? [] : [warn(`The app's icon, ${icon}, must be ${ICON_RULE}.`)];
}

/** Holds a config.xml against what the app needs. */
export function checkConfig(manifest: Manifest, needs: AppNeeds, files: StoreFiles): Finding[] {
  return [
    ...checkPrivileges(manifest, needs),
    ...checkAccess(manifest, needs),
    ...checkVersions(manifest),
    ...checkIcon(manifest, files),
  ];
}
