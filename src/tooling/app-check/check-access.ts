// What a config.xml lets an app reach and run: by its <access> rules or, in policy mode, by its content policy.
import { DPI_URLS } from '../../dpi/transport.js';
import { plainTexts } from '../../settings/languages.js';
import type { Settings } from '../../settings/schema.js';
import { type Finding, fail, note, warn } from '../finding.js';
import { accessLine } from '../wgt/config-xml.js';
import type { Manifest } from '../wgt/manifest.js';
import { backEnds } from '../wgt/permissions.js';
import type { AppNeeds } from './needs.js';
import type { AppScan } from './scan.js';
import { chromiumOf } from './syntax.js';

/** From this version on the screens adopt their styles, which no policy blocks. */
const ADOPTS_STYLES = 73;
/** Libraries name these in XML namespaces, error messages and self-tests, and ours names Samsung's. Nothing is loaded from them. */
const NEVER_LOADED =
  /(^|\.)(w3\.org|tizen\.org|developer\.samsung\.com|samsungcheckout\.com|github\.com|react\.dev|reactjs\.org|vuejs\.org|svelte\.dev|invalid|127\.0\.0\.1)$/;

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

/** What a policy allows under a directive. Undefined means that it sets no limit. */
function sourcesOf(policy: string | undefined, directive: string): string[] | undefined {
  const directives = (policy ?? '').split(';').map((text) => text.trim().split(/\s+/));
  const find = (wanted: string): string[] | undefined =>
    directives.find(([name]) => name?.toLowerCase() === wanted)?.slice(1);
  return find(directive) ?? find('default-src');
}

const isHashOrNonce = (source: string): boolean => /^'(sha\d+|nonce)-/i.test(source);

/** Whether a page may call an origin. */
export function allowsCalls({ access, securityPolicy }: Manifest, origin: string): boolean {
  if (securityPolicy === undefined)
    return access.some((rule) => covers(rule.origin, origin, rule.subdomains));
  return sourcesOf(securityPolicy, 'connect-src')?.some((source) => covers(source, origin)) ?? true;
}

export function blocksInlineStyles({ securityPolicy }: Manifest): boolean {
  const sources = sourcesOf(securityPolicy, 'style-src');
  // Beside a hash or a nonce, 'unsafe-inline' is ignored.
  return sources !== undefined && (!sources.includes("'unsafe-inline'") || sources.some(isHashOrNonce));
}

function checkPolicyOrigins(manifest: Manifest, policy: string, { origins, usage }: AppNeeds): Finding[] {
  if (!sourcesOf(policy, 'connect-src')) return [];
  // What the other addresses are used for is not known, so any directive may allow them.
  const called = backEnds(usage).map((address) => new URL(address).origin);
  const closed = origins.filter((origin) =>
    called.includes(origin)
      ? !allowsCalls(manifest, origin)
      : !policy.split(/[;\s]+/).some((source) => covers(source, origin)),
  );
  if (closed.length === 0) return [];
  return [
    fail(
      "config.xml's content-security-policy replaces its <access> rules, and closes addresses that the app needs. " +
        `Add to it, under connect-src for calls and img-src for pictures:\n${closed.join(' ')}`,
    ),
  ];
}

function checkPolicyStyles(manifest: Manifest, { scripts }: AppScan): Finding[] {
  if (!blocksInlineStyles(manifest) || !scripts.some(({ holdsScreens }) => holdsScreens)) return [];
  const sources = sourcesOf(manifest.securityPolicy, 'style-src') ?? [];
  const allowsFiles = ["'self'", '*', 'file:'].some((source) => sources.includes(source));
  if (allowsFiles || chromiumOf(manifest.requiredVersion) >= ADOPTS_STYLES) return [];
  return [
    fail(
      "config.xml's content-security-policy blocks the screens' styles, so on TVs from before 2021 nobody can buy. " +
        "Add to it:\nstyle-src 'self'",
    ),
  ];
}

function checkPolicyScripts(policy: string, { pages }: AppScan): Finding[] {
  const sources = sourcesOf(policy, 'script-src');
  if (!sources || sources.includes("'unsafe-inline'") || sources.some(isHashOrNonce)) return [];
  const paths = pages.filter(({ scripts }) => scripts.some(({ src }) => !src)).map(({ path }) => path);
  if (paths.length === 0) return [];
  return [
    fail(
      `config.xml puts the app in policy mode, which blocks the inline scripts of ${paths.join(', ')}. ` +
        "Move them into files, or add to <tizen:content-security-policy>:\nscript-src 'self' 'unsafe-inline'",
    ),
  ];
}

export function checkAccess(manifest: Manifest, needs: AppNeeds, scan: AppScan): Finding[] {
  const policy = manifest.securityPolicy;
  if (policy !== undefined) {
    return [
      ...checkPolicyOrigins(manifest, policy, needs),
      ...checkPolicyStyles(manifest, scan),
      ...checkPolicyScripts(policy, scan),
    ];
  }
  const closed = needs.origins.filter((origin) => !allowsCalls(manifest, origin));
  if (closed.length === 0) return [];
  const advice = closed.some((origin) => DPI_URLS.PRD.startsWith(origin))
    ? ' (An app that uses your server does not call DPI: give the settings its "serverUrl".)'
    : '';
  const lines = closed.map(accessLine).join('\n');
  return [fail(`A TV closes every address that config.xml does not name.${advice} Add:\n${lines}`)];
}

/** For a config.xml that was made from the settings: what it allows, and which other hosts the app names. */
export function describeAccess(origins: string[], { addresses }: AppScan, settings: Settings): Finding[] {
  // The screens show these as text and as QR codes.
  const shown = [settings.terms, settings.privacy, settings.support].flatMap(plainTexts);
  const named = addresses.filter((address) => !shown.includes(address)).map((address) => new URL(address));
  const others = new Set(
    named
      .filter(({ origin, hostname }) => !origins.includes(origin) && !NEVER_LOADED.test(hostname))
      .map(({ origin }) => origin),
  );
  const allowed = origins.length > 0 ? `only ${origins.join(', ')}` : 'no host';
  const findings = [note(`config.xml lets the app reach ${allowed}. The setting "accessOrigins" adds more.`)];
  if (others.size === 0) return findings;
  return [
    ...findings,
    warn(
      'The app also names these hosts, which a TV will close. Keep those that it calls or plays from, and add to the settings:\n' +
        `"accessOrigins": ${JSON.stringify([...settings.accessOrigins, ...[...others].sort()])}`,
    ),
  ];
}
