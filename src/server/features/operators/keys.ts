import { createHash, randomBytes, randomUUID } from 'node:crypto';
import type { ServerContext } from '../../core/feature.js';
import { tenantKey } from '../../platform/database/keys.js';
import { badRequest } from '../../platform/http/replies.js';
import type { Operator } from '../../platform/http/routes.js';
import { writeAudit } from './audit.js';
import type { OperatorDb } from './tables.js';

export interface NamedKey extends Operator {
  createdAt: number;
}

/** Who is changing the keys, and why. */
interface Change {
  actor: Operator;
  reason?: string;
}

/** A prefix tells the three kinds of secret apart, and lets a secret scanner find one. */
export const PREFIXES = { key: 'tck_', session: 'tcs_', ticket: 'tct_' } as const;

const KEY_NAME = /^[\p{L}\p{N}][\p{L}\p{M}\p{N}._@+ -]{0,63}$/u;
/** The audit log has these for callers who have no named key. */
const RESERVED_NAME = /^(admin_key|embedded|command)$/i;

export const newSecret = (kind: keyof typeof PREFIXES): string =>
  PREFIXES[kind] + randomBytes(32).toString('hex');

/** A secret has 256 random bits, so a fast hash keeps it as safe as a slow one. */
export const hashOf = (secret: string): string => createHash('sha256').update(secret).digest('hex');

/** Resolves to the key, which is stored only as its hash and so cannot be shown again. */
export async function addKey(
  context: ServerContext,
  { name, role }: Operator,
  change: Change,
): Promise<string> {
  const { config, database } = context;
  if (!KEY_NAME.test(name) || name !== name.trim()) {
    throw badRequest(
      "A key's name has up to 64 letters, digits, spaces and . _ @ + -, and starts with a letter or digit.",
    );
  }
  if (RESERVED_NAME.test(name))
    throw badRequest(`The audit log uses the name ${name} already. Choose another.`);
  const key = newSecret('key');
  await database.transact(async (trx: OperatorDb) => {
    const added = await trx
      .insertInto('checkout_keys')
      .values({ tenant: tenantKey(config), name, role, hash: hashOf(key), created_at: config.now() })
      .onConflict((row) => row.doNothing())
      .returning('name')
      .executeTakeFirst();
    if (!added)
      throw badRequest(`There is a key named ${name} already. Remove it first, or choose another name.`);
    await writeAudit(trx, context, {
      ...change,
      callId: randomUUID(),
      operation: 'keys add',
      input: { name, role },
    });
  });
  return key;
}

export function listKeys({ config, database }: ServerContext): Promise<NamedKey[]> {
  return database.query((db: OperatorDb) =>
    db
      .selectFrom('checkout_keys')
      .select(['name', 'role', 'created_at as createdAt'])
      .where('tenant', '=', tenantKey(config))
      .orderBy('name')
      .execute(),
  );
}

export async function removeKey(context: ServerContext, name: string, change: Change): Promise<void> {
  const { config, database } = context;
  await database.transact(async (trx: OperatorDb) => {
    const removed = await trx
      .deleteFrom('checkout_keys')
      .where('tenant', '=', tenantKey(config))
      .where('name', '=', name)
      .returning(['hash', 'role'])
      .executeTakeFirst();
    if (!removed) throw badRequest(`App ${config.appId} has no key of that name in ${config.zone}.`);
    await trx.deleteFrom('checkout_sessions').where('key_hash', '=', removed.hash).execute();
    const input = { name, role: removed.role };
    await writeAudit(trx, context, { ...change, callId: randomUUID(), operation: 'keys remove', input });
  });
}
