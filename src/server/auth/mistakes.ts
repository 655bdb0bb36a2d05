import type { JwtAuth, ServerAuth } from '../options.js';
import { withoutQuotes } from './quotes.js';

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
export function authMistakes(auth: ServerAuth | undefined, name: (field: keyof JwtAuth) => string): string[] {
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
