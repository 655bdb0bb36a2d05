/** The requests to the seller's login: discovery, the device flow (RFC 8628), refresh and revocation. */
import { CheckoutError, toCheckoutError } from '../base/error.js';
import { asFields, asInteger, asList, asPositive, asText, type Fields, parseFields } from '../base/fields.js';
import { badStatus, sendRequest } from '../base/http.js';
import type { AccountOptions, Login, LoginEndpoints } from './types.js';

const DEVICE_GRANT = 'urn:ietf:params:oauth:grant-type:device_code';
/** Its reply may hold the only copy of a rotated token, so it is awaited for longer than any caller waits. */
const TOKEN_TIMEOUT_MS = 60_000;
/** For a token that states no lifetime. */
const ASSUMED_LIFETIME_S = 300;

export interface DeviceCode {
  deviceCode: string;
  userCode: string;
  url: string;
  qrUrl: string;
  lifetimeMs: number;
  intervalMs: number;
}

/** Tokens, or the login's word for why it gave none. */
export type TokenAnswer = { login: Login; refusal?: undefined } | { refusal: string; login?: undefined };

export interface LoginClient {
  requestCode(): Promise<DeviceCode>;
  poll(code: DeviceCode): Promise<TokenAnswer>;
  refresh(login: Login, refreshToken: string): Promise<TokenAnswer>;
  /** Resolves to `refused` when the login no longer accepts the token. */
  userInfo(accessToken: string): Promise<{ name?: string } | 'refused'>;
  /** Rejects only when a later try may work. */
  revoke(token: string): Promise<void>;
}

export const isWebAddress = (value: unknown): value is string => /^https?:\/\/\S+$/i.test(`${value}`);

export function loginError(message: string, retryable = false): CheckoutError {
  return new CheckoutError('sign-in-failed', message, { retryable });
}

/** A JWT's claims, unverified: it came straight from the login, and whoever is sent it checks it. */
export function claimsOf(token: unknown): Fields | undefined {
  try {
    const bytes = atob((`${token}`.split('.')[1] || '').replace(/-/g, '+').replace(/_/g, '/'));
    return parseFields(new TextDecoder().decode(Uint8Array.from(bytes, (byte) => byte.charCodeAt(0))));
  } catch {
    return undefined;
  }
}

const nameIn = (claims: Fields = {}): string | undefined =>
  asText(claims.email) || asText(claims.name) || asText(claims.preferred_username);

function readLogin(reply: Fields, before?: Login): Login {
  const accessToken = asText(reply.access_token);
  if (!accessToken) throw loginError('The login answered with no access token.', true);
  const [identity, access] = [claimsOf(reply.id_token), claimsOf(accessToken)];
  // A refresh may leave out the ID token, and the access token's `sub` need not be the same.
  const userId = before?.userId || asText(identity?.sub) || asText(access?.sub);
  if (!userId) {
    throw loginError(
      'The login names no user. Ask for the scope "openid", or have it give a JWT with a "sub".',
    );
  }
  const seconds = asPositive(reply.expires_in) || asPositive(Number(access?.exp) - Number(access?.iat));
  return {
    userId,
    name: nameIn(identity) || nameIn(access) || before?.name,
    accessToken,
    refreshToken: asText(reply.refresh_token) || before?.refreshToken,
    receivedAt: Date.now(),
    lifetimeMs: (seconds || ASSUMED_LIFETIME_S) * 1000,
  };
}

/** Only the short word is kept. The description beside it may quote a token. */
const refusalIn = (reply: Fields): string | undefined => /^[a-z_]{1,40}$/.exec(`${reply.error || ''}`)?.[0];

export function createLoginClient(options: AccountOptions): LoginClient {
  let known: (LoginEndpoints & { scopes?: unknown[] }) | undefined = options.endpoints;

  async function send(name: string, url: string, init: RequestInit, timeoutMs?: number) {
    const { status, body } = await sendRequest({ name, url, init, timeoutMs, fetch: options.fetch });
    return { status, reply: parseFields(body) || {} };
  }

  function post(name: string, url: string, form: Record<string, string | undefined>, timeoutMs?: number) {
    const body = Object.entries({ client_id: options.clientId, ...form })
      .filter(([, value]) => value)
      .map(([key, value]) => `${key}=${encodeURIComponent(`${value}`)}`)
      .join('&');
    const headers = { 'Content-Type': 'application/x-www-form-urlencoded', Accept: 'application/json' };
    return send(name, url, { method: 'POST', headers, body }, timeoutMs);
  }

  async function endpoints(): Promise<NonNullable<typeof known>> {
    if (known) return known;
    const url = `${`${options.issuer}`.replace(/\/+$/, '')}/.well-known/openid-configuration`;
    const { status, reply } = await send(url, url, {});
    if (status !== 200) throw badStatus(url, status);
    const { device_authorization_endpoint: deviceAuthorization, token_endpoint: token } = reply;
    // A hotel's or a router's own page answers 200 too.
    if (!isWebAddress(token)) throw loginError(`${url} is not a login's discovery document.`, true);
    if (!isWebAddress(deviceAuthorization)) {
      throw loginError(
        `${url} has no device_authorization_endpoint. Turn the device flow on, or set endpoints.`,
      );
    }
    known = {
      deviceAuthorization,
      token,
      revocation: asText(reply.revocation_endpoint),
      userInfo: asText(reply.userinfo_endpoint),
      scopes: asList(reply.scopes_supported),
    };
    return known;
  }

  async function requestTokens(form: Record<string, string>, before?: Login): Promise<TokenAnswer> {
    const name = "The login's token endpoint";
    const { status, reply } = await post(name, (await endpoints()).token, form, TOKEN_TIMEOUT_MS);
    // Logins differ in the status that they give a refusal, so the body decides.
    const refusal = refusalIn(reply);
    if (refusal && status < 500) return { refusal };
    if (status !== 200) throw badStatus(name, status);
    return { login: readLogin(reply, before) };
  }

  return {
    async requestCode() {
      const name = "The login's device endpoint";
      const { deviceAuthorization, scopes = [] } = await endpoints();
      const offered = ['profile', 'email'].filter((scope) => scopes.includes(scope));
      const { audience, scope = ['openid', 'offline_access', ...offered].join(' ') } = options;
      const { status, reply } = await post(name, deviceAuthorization, { scope, audience });
      const refusal = refusalIn(reply);
      if (refusal && status < 500) {
        const detail = `${refusal} ${asText(reply.error_description) || ''}`.trim().slice(0, 200);
        throw loginError(`The login gave no code (${detail}). Check clientId, scope and audience.`);
      }
      if (status !== 200) throw badStatus(name, status);
      const [deviceCode, userCode] = [asText(reply.device_code), asText(reply.user_code)];
      const url = asText(reply.verification_uri ?? reply.verification_url);
      if (!deviceCode || !userCode || !url) {
        throw loginError(`${name} gave no device_code, user_code or verification_uri.`, true);
      }
      return {
        deviceCode,
        userCode,
        url,
        qrUrl: asText(reply.verification_uri_complete) || url,
        lifetimeMs: (asPositive(reply.expires_in) || 600) * 1000,
        intervalMs: Math.max(asInteger(reply.interval) ?? 5, 1) * 1000,
      };
    },

    poll: (code) => requestTokens({ grant_type: DEVICE_GRANT, device_code: code.deviceCode }),

    refresh: (login, token) =>
      requestTokens({ grant_type: 'refresh_token', refresh_token: token }, login).catch((cause) => {
        const error = toCheckoutError(cause);
        // It may be a refusal in words that we cannot read, which only a new sign-in cures.
        throw error.retryable ? error : loginError(`The token was not renewed. ${error.message}`, true);
      }),

    async userInfo(accessToken) {
      const name = "The login's userinfo endpoint";
      const url = (await endpoints()).userInfo;
      if (!url) return {};
      const { status, reply } = await send(name, url, {
        headers: { Authorization: `Bearer ${accessToken}` },
      });
      if (status === 401) return 'refused';
      if (status >= 500) throw badStatus(name, status);
      return { name: nameIn(asFields(reply)) };
    },

    async revoke(token) {
      const name = "The login's revocation endpoint";
      const url = (await endpoints()).revocation;
      if (!url) return;
      const error = badStatus(name, (await post(name, url, { token })).status);
      if (error.retryable) throw error;
    },
  };
}
