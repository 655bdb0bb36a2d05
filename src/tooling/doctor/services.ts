// The seller's own server and login. Each is asked one question that needs no key and changes nothing.
import { describe } from '../../base/error.js';
import { asList, asText } from '../../base/fields.js';
import { CALL_TIMEOUT_MS } from '../../base/timeout.js';
import { isWebAddress } from '../../settings/fields.js';
import { allowsCalls } from '../app-check/check-access.js';
import { type Finding, fail, note, ok, warn } from '../finding.js';
import type { Manifest } from '../wgt/manifest.js';
import type { Login } from '../wgt/permissions.js';

const DEVICE_GRANT = 'urn:ietf:params:oauth:grant-type:device_code';
/** The addresses in a discovery document that a TV calls. */
const CALLED = [
  'device_authorization_endpoint',
  'token_endpoint',
  'revocation_endpoint',
  'userinfo_endpoint',
];

const withoutSlash = (url: string): string => url.replace(/\/+$/, '');
const reasonOf = (error: unknown): string => describe((error as Error).cause ?? error);

function get(url: string, redirect: RequestRedirect): Promise<Response> {
  return fetch(url, { redirect, signal: AbortSignal.timeout(CALL_TIMEOUT_MS) });
}

export async function checkServer(serverUrl: string, setting = 'serverUrl'): Promise<Finding[]> {
  const url = `${withoutSlash(serverUrl)}/healthz`;
  try {
    const response = await get(url, 'manual');
    await response.body?.cancel();
    if (response.ok) return [ok(`${url} answers.`)];
    return response.status >= 500
      ? [fail(`${url} answered HTTP ${response.status}. See the server's log.`)]
      : [warn(`${url} answered HTTP ${response.status}. Check that "${setting}" is the store's server.`)];
  } catch (error) {
    return [
      fail(`${url} cannot be reached (${reasonOf(error)}). Start the server, or correct "${setting}".`),
    ];
  }
}

function checkDiscovery(document: Record<string, unknown>, issuer: string, manifest?: Manifest): Finding[] {
  const addressOf = (name: string): string | undefined => {
    const value = asText(document[name]);
    return value && isWebAddress(value) ? value : undefined;
  };
  if (!addressOf('token_endpoint'))
    return [fail(`That is not a login's discovery document. Correct "issuer".`)];
  // A login need not list its grants.
  const lacks = (grant: string): boolean => asList(document.grant_types_supported)?.includes(grant) === false;
  const origins = new Set(CALLED.flatMap((name) => addressOf(name) ?? []).map((url) => new URL(url).origin));
  const closed = [...origins].filter((origin) => manifest && !allowsCalls(manifest, origin));
  const ownName = asText(document.issuer);
  return [
    addressOf('device_authorization_endpoint')
      ? ok('It offers sign-in by code.')
      : fail('It has no device_authorization_endpoint. Turn the device flow on, or set "endpoints".'),
    lacks(DEVICE_GRANT) && warn(`Its grant_types_supported lacks ${DEVICE_GRANT}.`),
    lacks('refresh_token') &&
      warn('It lists no refresh tokens. Without them, viewers must soon sign in again.'),
    !addressOf('revocation_endpoint') && note('It cannot revoke tokens, so signing out only forgets them.'),
    ownName &&
      withoutSlash(ownName) !== withoutSlash(issuer) &&
      warn(`It calls itself ${ownName}, so that is the JWT_ISSUER for your server.`),
    closed.length > 0 &&
      fail(
        `Sign-in calls ${closed.join(', ')}, which config.xml closes. Add that to "accessOrigins", or to your own config.xml.`,
      ),
  ].flatMap((finding) => finding || []);
}

/** Reads the login's discovery document, and holds its addresses against the package's config.xml. */
export async function checkLogin({ issuer, endpoints }: Login, manifest?: Manifest): Promise<Finding[]> {
  if (endpoints || !issuer)
    return [note('Not checked: with "endpoints" there is no discovery document to read.')];
  const url = `${withoutSlash(issuer)}/.well-known/openid-configuration`;
  try {
    const response = await get(url, 'follow');
    const document: unknown = await response.json().catch(() => undefined);
    if (!response.ok) {
      return [fail(`${url} answered HTTP ${response.status}. Correct "issuer", or set "endpoints".`)];
    }
    return [ok(`${url} answers.`), ...checkDiscovery(Object(document), issuer, manifest)];
  } catch (error) {
    return [fail(`${url} cannot be reached (${reasonOf(error)}). Correct "issuer".`)];
  }
}
