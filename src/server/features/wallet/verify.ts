import { createHash } from 'node:crypto';
import type { HonoRequest } from 'hono';
import { compactVerify } from 'jose';
import { asFields, asInteger, asText, parseFields } from '../../../base/fields.js';
import { refusal, tokenRefusal, type WithKey } from '../../platform/notifications.js';
import type { CardState, WalletOptions } from './types.js';

/** Either way, since Samsung's clock may be ahead of ours. */
const MAX_AGE_MS = 10 * 60_000;
const LONGEST_EVENT = 100;
const LONGEST_COUNTRY = 10;

export interface VerifiedCall {
  /** Of what was signed. The signature is left out, as one signature has several spellings in Base64. */
  tokenId: string;
  state: CardState;
}

/** The same for every way of escaping a path. */
function plain(path: string): string {
  try {
    return JSON.stringify(path.split('/').map(decodeURIComponent));
  } catch {
    return path;
  }
}

function sorted(query: string): string {
  const fields = new URLSearchParams(query);
  fields.sort();
  return fields.toString();
}

/** Samsung may sign the path with or without our base path, and with or without the query. */
function isThisPath(signed: string, request: HonoRequest): boolean {
  const [path = '', ...query] = signed.split('?');
  const { pathname, search } = new URL(request.url);
  const withoutBase = `/${pathname.split('/').slice(-3).join('/')}`;
  const beforeProxy = (request.header('X-Forwarded-Prefix') ?? '').replace(/\/$/, '') + pathname;
  return (
    [pathname, withoutBase, beforeProxy].map(plain).includes(plain(path)) &&
    (!query.length || sorted(query.join('?')) === sorted(search))
  );
}

/** Rejects with `unauthorized` unless the token passes every check. */
export async function verifyCall(
  request: HonoRequest,
  { key, partnerId, certificateId }: WithKey<WalletOptions>,
  now: number,
): Promise<VerifiedCall> {
  const token = (request.header('Authorization') ?? '').replace(/^Bearer\s+/i, '');
  const verified = await compactVerify(token, key, { algorithms: ['RS256'] }).catch(tokenRefusal);
  const header = verified.protectedHeader;
  const claims = parseFields(new TextDecoder().decode(verified.payload));
  const api = asFields(claims?.API);
  const { cardId = '', refId = '' } = request.param() as Record<string, string>;
  const event = request.query('event') ?? '';
  const version = asText(header.ver);
  const signedAt = asInteger(header.utc) ?? Number.NaN;

  const checks = {
    cty: header.cty === 'AUTH',
    partnerId: asText(header.partnerId) === partnerId,
    ver: version === '2' || version === '3',
    certificateId:
      asText(header.certificateId) === certificateId || (version === '2' && !header.certificateId),
    utc: Math.abs(now - signedAt) <= MAX_AGE_MS,
    method: api?.method === request.method,
    path: isThisPath(asText(api?.path) ?? '', request),
    refId: asText(claims?.refId) === refId,
    // The query may be unsigned, and is stored.
    event: event !== '' && event.length <= LONGEST_EVENT,
  };
  for (const [check, passed] of Object.entries(checks)) if (!passed) throw refusal(check);
  return {
    tokenId: createHash('sha256')
      .update(token.slice(0, token.lastIndexOf('.')))
      .digest('hex'),
    state: {
      cardId,
      refId,
      event,
      country: request.query('cc2')?.slice(0, LONGEST_COUNTRY) || undefined,
      signedAt,
    },
  };
}
