import { errors, type JWTPayload, type JWTVerifyGetKey, type JWTVerifyOptions, jwtVerify } from 'jose';
import { LRUCache } from 'lru-cache';
import { CheckoutError } from '../../../base/error.js';
import type { PlatformConfig } from '../config.js';
import type { Metrics } from '../metrics.js';
import { withoutQuotes } from '../options.js';
import { remoteKeys } from './jwks.js';
import type { JwtAuth } from './options.js';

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

/** The login may have been given a quoted setting with its quotes or without, so both spellings count. */
function spellings(setting: string): string[] {
  return [...new Set([withoutQuotes(setting), setting])];
}

/** Tries each key in turn, until one matches the signature. */
async function verify(token: string, keys: JWTVerifyGetKey[], checks: JWTVerifyOptions): Promise<JWTPayload> {
  const [key, ...others] = keys as [JWTVerifyGetKey, ...JWTVerifyGetKey[]];
  try {
    return (await jwtVerify(token, key, checks)).payload;
  } catch (cause) {
    if (!others.length || !(cause instanceof errors.JWSSignatureVerificationFailed)) throw cause;
    return verify(token, others, checks);
  }
}

/** Resolves to the `sub` of a token that passes every check. */
export function createTokenReader(
  { issuer, audience, jwksUrl, secret = '' }: JwtAuth,
  config: PlatformConfig,
  metrics: Metrics,
): (token: string) => Promise<unknown> {
  const { now } = config;
  const keys: JWTVerifyGetKey[] = jwksUrl
    ? [remoteKeys(jwksUrl, config, metrics)]
    : spellings(secret).map((text) => () => new TextEncoder().encode(text));
  const names = {
    issuer: [issuer].flat().flatMap(spellings),
    audience: [audience].flat().flatMap(spellings),
  };
  const verified = new LRUCache<string, { sub: unknown; until: number }>({
    maxSize: REMEMBERED_CHARACTERS,
    sizeCalculation: (_, token) => token.length,
  });

  return async (token) => {
    const known = verified.get(token);
    if (known && now() < known.until) return known.sub;
    try {
      const payload = await verify(token, keys, {
        ...names,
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
