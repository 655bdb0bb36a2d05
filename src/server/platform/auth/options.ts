import * as v from 'valibot';
import { type Option, type OptionGroup, withoutQuotes } from '../options.js';

/** The seller's own login. The token's `sub` is the customer. Give `jwksUrl` or `secret`. */
export interface JwtAuth {
  mode: 'jwt';
  issuer: string;
  audience: string;
  jwksUrl?: string;
  /** At least 32 characters, for HS256, HS384 or HS512. */
  secret?: string;
}

/** With `samsung-uid`, whoever knows a customer's ID is that customer. */
export type ServerAuth = JwtAuth | { mode: 'samsung-uid' };

/** RFC 7518 asks for a key as long as the hash. One token is enough to guess a short one offline. */
const SHORTEST_SECRET = 32;

/** Whoever can change the keys on their way can be any customer. */
function isSafeAddress(url: string): boolean {
  if (!URL.canParse(url)) return false;
  const { protocol, hostname } = new URL(url);
  return (
    protocol === 'https:' || (protocol === 'http:' && ['localhost', '127.0.0.1', '[::1]'].includes(hostname))
  );
}

/** What is wrong with a choice of login. `name` gives a field as the seller wrote it. */
function authMistakes(auth: ServerAuth | undefined, name: (field: keyof JwtAuth) => string): string[] {
  if (auth?.mode === 'samsung-uid') return [];
  if (auth?.mode !== 'jwt') {
    return [
      `${name('mode')} must be chosen: "jwt" (your own login), or "samsung-uid" (whoever knows a viewer's ID ` +
        'can read and spend as that viewer). See docs/server.md.',
    ];
  }
  const { issuer, audience, jwksUrl, secret } = auth;
  return [
    !issuer && `${name('issuer')} must be set to the "iss" of your tokens.`,
    !audience && `${name('audience')} must be set to the "aud" of your tokens.`,
    !jwksUrl === !secret && `Set either ${name('jwksUrl')} or ${name('secret')}.`,
    jwksUrl && !isSafeAddress(jwksUrl) && `${name('jwksUrl')} must be an https:// address.`,
    secret &&
      withoutQuotes(String(secret)).length < SHORTEST_SECRET &&
      `${name('secret')} must have ${SHORTEST_SECRET} characters or more, not counting quotes around it.`,
  ].flatMap((mistake) => mistake || []);
}

/** The login may have been given a setting with its quotes, so they are kept. */
const field = (variable: string): Option => ({ variable, schema: v.optional(v.unknown()), keepQuotes: true });

export const AUTH_OPTIONS: OptionGroup = {
  required: true,
  fields: {
    mode: field('CHECKOUT_AUTH'),
    issuer: field('JWT_ISSUER'),
    audience: field('JWT_AUDIENCE'),
    jwksUrl: field('JWT_JWKS_URL'),
    secret: { ...field('JWT_SECRET'), secret: true },
  },
  mistakes: (auth, name) => authMistakes(auth as ServerAuth, name),
};
