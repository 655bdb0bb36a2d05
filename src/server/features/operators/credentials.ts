import type { Context } from 'hono';
import { CheckoutError } from '../../../base/error.js';
import type { ServerContext } from '../../core/feature.js';
import { tenantKey } from '../../platform/database/keys.js';
import type { Operator } from '../../platform/http/routes.js';
import { hashOf, listKeys, newSecret, PREFIXES } from './keys.js';
import type { OperatorDb } from './tables.js';

/** A shift, and the time that it takes to follow a link. These run on the real clock, also in a sandbox. */
const LIFETIMES_MS = { session: 12 * 3_600_000, ticket: 60_000 };

/** Tells who holds a key or a console session. The database is asked each time, so a removal counts at once. */
export interface Credentials {
  /** Whether this server has, or has had since it started, any key. */
  exist(): Promise<boolean>;
  authenticate(c: Context): Promise<Operator | undefined>;
  /** Swaps the request's key or ticket for a session. */
  signIn(c: Context): Promise<Operator & { token: string }>;
  signOut(c: Context): Promise<void>;
  /** Swaps the request's key for a ticket, which signs in once. */
  newTicket(c: Context): Promise<string>;
}

const bearerOf = (c: Context): string =>
  /^Bearer +(\S+)$/i.exec(c.req.header('Authorization') ?? '')?.[1] ?? '';

export function createCredentials(context: ServerContext, adminKey: string | undefined): Credentials {
  const { config, database } = context;
  // Only hashes are compared, so the time that it takes shows nothing of a key.
  const adminHash = adminKey && hashOf(adminKey);
  const lastSeen = new Map<string, Operator>();
  let anyKey = !!adminKey;

  async function holderOf(keyHash: string | undefined): Promise<Operator | undefined> {
    if (!keyHash) return undefined;
    if (keyHash === adminHash) return { name: 'ADMIN_KEY', role: 'admin' };
    const holder = await database.query((db: OperatorDb) =>
      db
        .selectFrom('checkout_keys')
        .select(['name', 'role'])
        .where('hash', '=', keyHash)
        .where('tenant', '=', tenantKey(config))
        .executeTakeFirst(),
    );
    if (holder) lastSeen.set(keyHash, holder);
    else lastSeen.delete(keyHash);
    return holder;
  }

  /** Text that is no key of ours costs no query. */
  function hashOfKey(secret: string): string | undefined {
    const hash = hashOf(secret);
    return hash === adminHash || secret.startsWith(PREFIXES.key) ? hash : undefined;
  }

  async function keyOfSession(token: string): Promise<string | undefined> {
    const row = await database.query((db: OperatorDb) =>
      db
        .selectFrom('checkout_sessions')
        .select('key_hash')
        .where('hash', '=', hashOf(token))
        .where('expires_at', '>', Date.now())
        .executeTakeFirst(),
    );
    return row?.key_hash;
  }

  /** Ends a session or a ticket. Of callers who race, only one gets its key. */
  async function useUp(secret: string): Promise<string | undefined> {
    if (!(await keyOfSession(secret))) return undefined;
    const row = await database.transact((trx: OperatorDb) =>
      trx
        .deleteFrom('checkout_sessions')
        .where('hash', '=', hashOf(secret))
        .returning('key_hash')
        .executeTakeFirst(),
    );
    return row?.key_hash;
  }

  async function issue(
    kind: 'session' | 'ticket',
    keyHash: string | undefined,
    refusal: string,
  ): Promise<Operator & { token: string }> {
    const holder = await holderOf(keyHash);
    if (!holder || !keyHash) throw new CheckoutError('unauthorized', refusal);
    const token = newSecret(kind);
    await database.transact(async (trx: OperatorDb) => {
      await trx.deleteFrom('checkout_sessions').where('expires_at', '<=', Date.now()).execute();
      await trx
        .insertInto('checkout_sessions')
        .values({ hash: hashOf(token), key_hash: keyHash, expires_at: Date.now() + LIFETIMES_MS[kind] })
        .execute();
    });
    return { ...holder, token };
  }

  return {
    async exist() {
      if (anyKey) return true;
      try {
        anyKey = (await listKeys(context)).length > 0;
        return anyKey;
      } catch {
        // The route will tell of the outage.
        return true;
      }
    },
    async authenticate(c) {
      const secret = bearerOf(c);
      const keyHash = hashOfKey(secret);
      if (!keyHash)
        return secret.startsWith(PREFIXES.session) ? holderOf(await keyOfSession(secret)) : undefined;
      return holderOf(keyHash).catch((error) => {
        // The metrics are what tells of a database outage, so a key that worked goes on scraping them.
        const holder = c.req.method === 'GET' && lastSeen.get(keyHash);
        return holder ? { name: holder.name, role: 'read' } : Promise.reject(error);
      });
    },
    async signIn(c) {
      const secret = bearerOf(c);
      return secret.startsWith(PREFIXES.ticket)
        ? issue(
            'session',
            await useUp(secret),
            'That link has been used, or is too old. Open it again from where you got it.',
          )
        : issue(
            'session',
            hashOfKey(secret),
            `That is not a key of this server (app ${config.appId}, ${config.zone}).`,
          );
    },
    async signOut(c) {
      const secret = bearerOf(c);
      if (secret.startsWith(PREFIXES.session)) await useUp(secret);
    },
    newTicket: async (c) =>
      (await issue('ticket', hashOfKey(bearerOf(c)), 'A link needs a key as a bearer token.')).token,
  };
}
