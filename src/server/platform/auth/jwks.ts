import { createLocalJWKSet, errors, type JWTVerifyGetKey } from 'jose';
import { CheckoutError } from '../../../base/error.js';
import { asFields, asList } from '../../../base/fields.js';
import { badStatus, readBody } from '../../../base/http.js';
import type { PlatformConfig } from '../config.js';
import { errorFields } from '../log/fields.js';
import type { Metrics } from '../metrics.js';
import { briefWait } from '../waiting.js';

const REFRESH_MS = 10 * 60_000;
/** Through an outage. It has an end, since a key may have been withdrawn in that time. */
const KEEP_MS = 24 * 3_600_000;
/** Anyone can send a token with an unknown key, so those cause a call no more often than this. */
const UNKNOWN_KEY_REFRESH_MS = 30_000;
const FIRST_RETRY_MS = 1000;
const LONGEST_RETRY_MS = 60_000;
const TIMEOUT_MS = 5000;
const MAX_REPLY_BYTES = 1024 * 1024;

function isSigningKey(key: unknown): boolean {
  const { n, x, use = 'sig' } = asFields(key) ?? {};
  return use === 'sig' && !!(n || x);
}

async function fetchKeys(url: string, send: typeof fetch): Promise<JWTVerifyGetKey> {
  const response = await send(url, {
    headers: { Accept: 'application/json, application/jwk-set+json' },
    redirect: 'manual',
    signal: AbortSignal.timeout(TIMEOUT_MS),
  });
  const body = await readBody(response, { path: 'The JWKS', maxBytes: MAX_REPLY_BYTES });
  if (response.status !== 200) throw badStatus('The JWKS', response.status);
  const set = JSON.parse(body);
  // A login that is starting, or misconfigured, answers so. Believing it would sign everybody out.
  if (!asList(asFields(set)?.keys).some(isSigningKey)) throw new Error('The JWKS holds no signing key.');
  return createLocalJWKSet(set);
}

/** The token may be good, so the viewer is not told to sign in again. */
function keysUnavailable(cause: unknown): CheckoutError {
  const message = "The server cannot fetch the login's keys. Try again later.";
  return new CheckoutError('network', message, { retryable: true, cause });
}

/** The login's public keys. jose's own remote set forgets them in an outage, and then calls on every request. */
export function remoteKeys(
  url: string,
  { fetch, now, logger }: PlatformConfig,
  metrics: Metrics,
): JWTVerifyGetKey {
  const failing = metrics.gauge(
    'login_keys_failing',
    "1 if the login's keys could not be fetched at the last try.",
  );
  let known: { keys: JWTVerifyGetKey; at: number } | undefined;
  let outage: { error: CheckoutError; at: number; pauseMs: number } | undefined;
  let underWay: { finished: Promise<void>; finishedOrSlow: Promise<unknown> } | undefined;
  const age = (of?: { at: number }): number => (of ? Math.abs(now() - of.at) : Infinity);

  async function load(): Promise<void> {
    try {
      known = { keys: await fetchKeys(url, fetch), at: now() };
      outage = undefined;
    } catch (cause) {
      const pauseMs = outage ? Math.min(outage.pauseMs * 2, LONGEST_RETRY_MS) : FIRST_RETRY_MS;
      outage = { error: keysUnavailable(cause), at: now(), pauseMs };
      logger.warn({ errors: [errorFields(outage.error)] }, 'login keys not refreshed');
    }
    failing.set(outage ? 1 : 0);
    underWay = undefined;
  }

  function refreshIfOlder(maxAgeMs: number): typeof underWay {
    if (age(known) < maxAgeMs || (outage && age(outage) < outage.pauseMs)) return undefined;
    if (!underWay) {
      const finished = load();
      underWay = { finished, finishedOrSlow: briefWait(finished) };
    }
    return underWay;
  }

  const findKey: JWTVerifyGetKey = async (header, token) => {
    if (!known || age(known) >= KEEP_MS) throw outage?.error;
    return known.keys(header, token);
  };

  return async (header, token) => {
    const refresh = refreshIfOlder(REFRESH_MS);
    await (age(known) < KEEP_MS ? refresh?.finishedOrSlow : refresh?.finished);
    try {
      return await findKey(header, token);
    } catch (cause) {
      if (!(cause instanceof errors.JWKSNoMatchingKey)) throw cause;
      // The login may have a new key.
      await refreshIfOlder(UNKNOWN_KEY_REFRESH_MS)?.finished;
      if (outage) throw outage.error;
      return findKey(header, token);
    }
  };
}
