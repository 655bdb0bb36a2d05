import { ConnectionLost } from '../dpi/wire.js';
import { randomId } from '../random.js';
import type { SandboxState } from '../sandbox-state.js';
import { MINUTE } from '../time.js';
import type { Signer } from './signer.js';
import type { SavedDevice } from './types.js';

export const LOGIN_PATH = '/sandbox-login';
/** Every access token names it, beside any audience that the TV asked for. */
export const AUDIENCE = 'sandbox-api';

const ACTIVATION_PAGE = 'https://login.example/activate';
const DEVICE_GRANT = 'urn:ietf:params:oauth:grant-type:device_code';
const CODE_SECONDS = 600;
const TOKEN_SECONDS = 3600;
/** An expired code is kept this long, so that its TV hears why it failed. */
const EXPIRED_CODE_KEPT_MS = 60 * MINUTE;
/** RFC 8628's suggestion: no vowels, so that a code spells no word. */
const CODE_LETTERS = 'BCDFGHJKLMNPQRSTVWXZ';

/** One request to the login. Its issuer is whatever address it was reached at. */
interface Visit {
  state: SandboxState;
  signer: Signer;
  issuer: string;
  form: URLSearchParams;
}

interface Answer {
  status: number;
  body: object;
  /** What the log says, which is never a token. Routine answers have none. */
  summary?: string;
}

function refusal(error: string, description: string): Answer {
  return { status: 400, body: { error, error_description: `Sandbox: ${description}` }, summary: error };
}

function newUserCode(): string {
  const letter = (): string => CODE_LETTERS.charAt(Math.floor(Math.random() * CODE_LETTERS.length));
  return 'XXXX-XXXX'.replace(/X/g, letter);
}

/** The claims that all of the login's tokens have. */
export function claimsOf(state: SandboxState, issuer: string, userId: string): object {
  const iat = state.second() / 1000;
  return { iss: issuer, sub: userId, iat, exp: iat + TOKEN_SECONDS, jti: randomId() };
}

function discovery({ issuer }: Visit): Answer {
  const body = {
    issuer,
    device_authorization_endpoint: `${issuer}/device`,
    token_endpoint: `${issuer}/token`,
    revocation_endpoint: `${issuer}/revoke`,
    jwks_uri: `${issuer}/jwks`,
    grant_types_supported: [DEVICE_GRANT, 'refresh_token'],
    token_endpoint_auth_methods_supported: ['none'],
    scopes_supported: ['openid', 'offline_access', 'profile', 'email'],
  };
  return { status: 200, body };
}

async function listKeys({ signer }: Visit): Promise<Answer> {
  return { status: 200, body: { keys: await signer.publicKeys() } };
}

function startSignIn({ state, form }: Visit): Answer {
  const code = {
    deviceCode: randomId() + randomId(),
    userCode: newUserCode(),
    expiresAt: state.now() + CODE_SECONDS * 1000,
    clientId: form.get('client_id') ?? '',
    scope: form.get('scope') ?? '',
    audience: form.get('audience') ?? undefined,
  };
  const kept = state.login.codes.filter(({ expiresAt }) => expiresAt + EXPIRED_CODE_KEPT_MS > state.now());
  state.login.codes = [...kept, code];
  const body = {
    device_code: code.deviceCode,
    user_code: code.userCode,
    verification_uri: ACTIVATION_PAGE,
    verification_uri_complete: `${ACTIVATION_PAGE}?user_code=${code.userCode}`,
    expires_in: CODE_SECONDS,
    interval: state.options.login?.intervalSeconds ?? 1,
  };
  return { status: 200, body, summary: `Code ${code.userCode}` };
}

async function issueTokens({ state, signer, issuer }: Visit, device: SavedDevice): Promise<Answer> {
  const { userId, clientId, scope, audience } = device;
  const refreshToken = `${device.id}.${++device.generation}`;
  const claims = claimsOf(state, issuer, userId);
  const profile = { aud: clientId, email: `${userId}@example.com` };
  const body = {
    access_token: await signer.sign({ ...claims, aud: audience ? [audience, AUDIENCE] : AUDIENCE, scope }),
    id_token: scope.split(' ').includes('openid') ? await signer.sign({ ...claims, ...profile }) : undefined,
    refresh_token: refreshToken,
    token_type: 'Bearer',
    expires_in: TOKEN_SECONDS,
    scope,
  };
  return { status: 200, body, summary: `Tokens for ${userId}` };
}

function exchangeCode(visit: Visit): Answer | Promise<Answer> {
  const { state, form } = visit;
  const { login } = state;
  const code = login.codes.find(({ deviceCode }) => deviceCode === form.get('device_code'));
  if (!code || code.clientId !== form.get('client_id')) return refusal('invalid_grant', 'no such code.');
  if (code.refused) return refusal('access_denied', 'the phone refused.');
  if (code.expiresAt <= state.now()) return refusal('expired_token', 'the code has expired.');
  const { approvedFor: userId, clientId, scope, audience } = code;
  if (!userId) return { ...refusal('authorization_pending', 'no phone has answered.'), summary: undefined };
  const id = randomId() + randomId();
  const device = { id, userId, activatedAt: state.now(), generation: 0, clientId, scope, audience };
  login.codes = login.codes.filter((other) => other !== code);
  login.devices.push(device);
  return issueTokens(visit, device);
}

/** The device that a refresh token of any age was issued to. */
function deviceOf({ state, form }: Visit, token: string | null): SavedDevice | undefined {
  return state.login.devices.find(
    ({ id, clientId }) => token?.startsWith(`${id}.`) && clientId === form.get('client_id'),
  );
}

function signOut({ login }: SandboxState, device: SavedDevice): void {
  login.devices = login.devices.filter((other) => other !== device);
}

function refresh(visit: Visit): Answer | Promise<Answer> {
  const token = visit.form.get('refresh_token');
  const device = deviceOf(visit, token);
  if (!device) return refusal('invalid_grant', 'this TV is not signed in.');
  if (token === `${device.id}.${device.generation}`) return issueTokens(visit, device);
  // The strictest logins take an old token for a stolen one.
  signOut(visit.state, device);
  return refusal('invalid_grant', 'a refresh token was used twice, which ends the login.');
}

async function grantTokens(visit: Visit): Promise<Answer> {
  const { login } = visit.state;
  const type = visit.form.get('grant_type');
  if (type === DEVICE_GRANT && login.fault === 'slow-down') {
    login.fault = null;
    return refusal('slow_down', 'ask less often.');
  }
  if (type === DEVICE_GRANT) return exchangeCode(visit);
  if (type === 'refresh_token') return refresh(visit);
  return refusal('unsupported_grant_type', 'only sign-in by code and refresh tokens are played.');
}

/** RFC 7009 answers 200 for a token that it does not know, too. */
function revoke(visit: Visit): Answer {
  const device = deviceOf(visit, visit.form.get('token'));
  if (device) signOut(visit.state, device);
  return { status: 200, body: {}, summary: device ? `Signed out ${device.userId}` : 'No such login' };
}

const ENDPOINTS = new Map<string, (visit: Visit) => Answer | Promise<Answer>>([
  ['GET .well-known/openid-configuration', discovery],
  ['GET .well-known/oauth-authorization-server', discovery],
  ['GET jwks', listKeys],
  ['POST device', startSignIn],
  ['POST token', grantTokens],
  ['POST revoke', revoke],
]);

function route(visit: Visit, { method, headers }: Request, name: string): Answer | Promise<Answer> {
  const endpoint = ENDPOINTS.get(`${method} ${name}`);
  if (visit.state.login.fault === 'down') {
    return { ...refusal('temporarily_unavailable', 'the login is down, as asked.'), status: 503 };
  }
  if (!endpoint) return { ...refusal('invalid_request', `the login has no ${method} ${name}.`), status: 404 };
  if (method === 'GET') return endpoint(visit);
  if (!headers.get('Content-Type')?.startsWith('application/x-www-form-urlencoded')) {
    return refusal('invalid_request', 'the body must be a form.');
  }
  return visit.form.get('client_id') ? endpoint(visit) : refusal('invalid_client', 'client_id is missing.');
}

export function isLoginUrl({ pathname }: URL): boolean {
  return pathname.includes(`${LOGIN_PATH}/`);
}

/** Answers as an OAuth login with the device flow (RFC 8628), rotating refresh tokens and revocation. */
export async function answerLogin(
  state: SandboxState,
  signer: Signer,
  request: Request,
  body: string,
): Promise<Response> {
  const { origin, pathname } = new URL(request.url);
  const [mount, endpoint = ''] = pathname.split(`${LOGIN_PATH}/`);
  const record = (ok: boolean, summary: string): void =>
    state.record({ kind: 'login', name: `login/${endpoint.replace('.well-known/', '')}`, ok, summary });
  if (!state.status.online) {
    record(false, 'Offline');
    throw new TypeError('Failed to fetch: the sandbox is offline');
  }

  const visit = { state, signer, issuer: origin + mount + LOGIN_PATH, form: new URLSearchParams(body) };
  const answer = await route(visit, request, endpoint);
  const lost = endpoint === 'token' && answer.status === 200 && state.login.fault === 'lost-reply';
  if (lost) state.login.fault = null;
  if (answer.summary) {
    state.save();
    record(answer.status === 200 && !lost, lost ? `${answer.summary} (fault: lost-reply)` : answer.summary);
  }
  if (lost) throw new ConnectionLost('Failed to fetch: the connection dropped');
  const headers = { 'Content-Type': 'application/json', Date: new Date(state.now()).toUTCString() };
  return new Response(JSON.stringify(answer.body), { status: answer.status, headers });
}
