import { createHash } from 'node:crypto';
import { jwtVerify } from 'jose';
import { asFields, asText, type Fields, parseFields } from '../../../base/fields.js';
import { tokenRefusal, type WithKey } from '../../platform/notifications.js';
import { asMoment, happensOnce } from './facts.js';
import type { GalaxyEvent, GalaxyStoreOptions } from './types.js';

const ISSUER = 'iap.samsungapps.com';
/** `nbf` is the moment of sending, so without this a clock a little behind Samsung's would refuse everything. */
const CLOCK_TOLERANCE_S = 60;

/** Resolves to the claims of a token that passes every check, or rejects with `unauthorized`. */
export async function verifyToken(
  body: string,
  { key, packageName }: WithKey<GalaxyStoreOptions>,
  now: number,
): Promise<Fields> {
  const { payload } = await jwtVerify(body.replace(/\\[rn]|[\s"']/g, ''), key, {
    algorithms: ['RS256'],
    issuer: ISSUER,
    audience: packageName,
    currentDate: new Date(now),
    clockTolerance: CLOCK_TOLERANCE_S,
  }).catch(tokenRefusal);
  return payload;
}

function inKeyOrder(_key: string, value: unknown): unknown {
  const fields = asFields(value);
  return fields ? Object.fromEntries(Object.entries(fields).sort(([a], [b]) => (a < b ? -1 : 1))) : value;
}

/** A token has no ID, so it is known by what it says. A retry may be signed anew, at a later time. */
export function eventOf(claims: Fields, receivedAt: number): GalaxyEvent {
  const name = asText(claims.sub) ?? '';
  const signedAt = asMoment(claims.iat) ?? asMoment(claims.nbf);
  const said = JSON.stringify([name, claims.data, happensOnce(name) ? 0 : signedAt], inKeyOrder);
  const id = createHash('sha256').update(said).digest('hex').slice(0, 32);
  return { id, name, signedAt: signedAt ?? receivedAt, data: parseFields(claims.data) ?? {} };
}

/** It keeps the ID that it was stored under, also after a customer was erased from it. */
export function storedEventOf(row: { id: string; claims: string; received_at: number }): GalaxyEvent {
  return { ...eventOf(JSON.parse(row.claims), row.received_at), id: row.id };
}
