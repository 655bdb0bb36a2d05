import { createRemoteJWKSet, customFetch, errors, type JWTVerifyGetKey, jwtVerify } from 'jose';
import { LRUCache } from 'lru-cache';
import { CheckoutError } from '../../dpi/error.js';
import type { ServerConfig } from '../config.js';
import type { JwtAuth } from '../options.js';

/** The kind of key decides the algorithms, never the token. */
const SECRET_ALGORITHMS = ['HS256', 'HS384', 'HS512'];
const PUBLIC_KEY_ALGORITHMS = ['RS', 'PS', 'ES']
  .flatMap((family) => [256, 384, 512].map((bits) => family + bits))
  .concat('EdDSA', 'Ed25519');

/** For a login service whose clock is a little off ours. */
const CLOCK_TOLERANCE_S = 5;
/** A signature costs more than the rest of a request, and a TV sends one token many times. */
const REMEMBER_MS = 60_000;
const REMEMBERED_CHARACTERS = 4_000_000;

function remoteKeys(url: string, send: typeof fetch): JWTVerifyGetKey {
  const keys = createRemoteJWKSet(new URL(url), { [customFetch]: send });
  return (header, token) =>
    keys(header, token).catch((cause) => {
      if (cause instanceof errors.JWKSNoMatchingKey || cause instanceof errors.JWKSMultipleMatchingKeys)
        throw cause;
      // The token may be good, so the viewer is not told to sign in again.
      throw new CheckoutError('network', "The server cannot fetch the login's keys. Try again later.", {
        retryable: true,
        cause,
      });
    });
}

/** Resolves to the `sub` of a token that passes every check. */
export function createTokenReader(
  { issuer, audience, jwksUrl, secret }: JwtAuth,
  { now, fetch }: ServerConfig,
): (token: string) => Promise<unknown> {
  const key: JWTVerifyGetKey = jwksUrl ? remoteKeys(jwksUrl, fetch) : () => new TextEncoder().encode(secret);
  const verified = new LRUCache<string, { sub: unknown; until: number }>({
    maxSize: REMEMBERED_CHARACTERS,
    sizeCalculation: (_, token) => token.length,
  });

  return async (token) => {
    const known = verified.get(token);
    if (known && now() < known.until) return known.sub;
    try {
      const { payload } = await jwtVerify(token, key, {
        issuer,
        audience,
        algorithms: jwksUrl ? PUBLIC_KEY_ALGORITHMS : SECRET_ALGORITHMS,
        requiredClaims: ['exp', 'sub'],
        currentDate: new Date(now()),
        clockTolerance: CLOCK_TOLERANCE_S,
      });
      verified.set(token, {
        sub: payload.sub,
        until: Math.min(now() + REMEMBER_MS, Number(payload.exp) * 1000),
      });
      return payload.sub;
    } catch (cause) {
      if (cause instanceof CheckoutError) throw cause;
      // jose's own words may quote the token's header.
      const { code = 'unreadable', claim } = cause as { code?: string; claim?: string };
      throw new CheckoutError('unauthorized', `The token was refused (${claim ?? code}). Sign in again.`);
    }
  };
}
