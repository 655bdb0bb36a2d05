import { type Kysely, sql } from 'kysely';
import { keyOf } from '../../platform/database/keys.js';
import { type Page, pageOf } from '../../platform/database/page.js';
import { refusal } from '../../platform/notifications.js';
import type { WalletTables } from './tables.js';
import type { CardState } from './types.js';
import type { VerifiedCall } from './verify.js';

/** Far beyond a token's ten minutes, so that an instance with a slow clock still finds it. */
const REMEMBER_TOKENS_MS = 24 * 3_600_000;
/** Of events signed in one millisecond, the later in a card's life wins. An unknown one loses. */
const LIFE = ['ADDED', 'PROVISIONED', 'UPDATED', 'DELETED'];

function cardKey(partnerId: string, cardId: string, refId: string): string {
  return keyOf(JSON.stringify([partnerId, cardId, refId]));
}

/** Resolves to whether the token is new. One without a query does not sign its event, so it is held to its first. */
async function useToken(trx: Kysely<WalletTables>, { tokenId, state }: VerifiedCall): Promise<boolean> {
  const usedFor = JSON.stringify([state.event, state.country]);
  const added = await trx
    .insertInto('wallet_tokens')
    .values({ token: tokenId, signed_at: state.signedAt, used_for: usedFor })
    .onConflict((row) => row.doNothing())
    .executeTakeFirstOrThrow();
  if (added.numInsertedOrUpdatedRows) return true;
  const first = await trx
    .selectFrom('wallet_tokens')
    .select('used_for')
    .where('token', '=', tokenId)
    .executeTakeFirstOrThrow();
  if (first.used_for !== usedFor) throw refusal('token already used for another event');
  return false;
}

/** Resolves to whether this is now the card's latest state, and was not before. */
export async function recordCardState(
  trx: Kysely<WalletTables>,
  partnerId: string,
  call: VerifiedCall,
): Promise<boolean> {
  const { cardId, refId, event, signedAt } = call.state;
  await trx
    .deleteFrom('wallet_tokens')
    .where('signed_at', '<', signedAt - REMEMBER_TOKENS_MS)
    .execute();
  if (!(await useToken(trx, call))) return false;
  const latest = { signed_at: signedAt, precedence: LIFE.indexOf(event), state: JSON.stringify(call.state) };
  const isLater = sql<boolean>`(excluded.signed_at, excluded.precedence) > (wallet_cards.signed_at, wallet_cards.precedence)`;
  const written = await trx
    .insertInto('wallet_cards')
    .values({ card: cardKey(partnerId, cardId, refId), ...latest })
    .onConflict((row) => row.column('card').doUpdateSet(latest).where(isLater))
    .executeTakeFirstOrThrow();
  return Boolean(written.numInsertedOrUpdatedRows);
}

export async function readCardState(
  db: Kysely<WalletTables>,
  ...card: Parameters<typeof cardKey>
): Promise<CardState | undefined> {
  const row = await db
    .selectFrom('wallet_cards')
    .select('state')
    .where('card', '=', cardKey(...card))
    .executeTakeFirst();
  return row && JSON.parse(row.state);
}

export async function listCardStates(
  db: Kysely<WalletTables>,
  partnerId: string,
  page: Page,
): Promise<CardState[]> {
  const { limit, offset } = pageOf(page);
  const prefix = keyOf(`[${JSON.stringify(partnerId)},`);
  const rows = await db
    .selectFrom('wallet_cards')
    .select('state')
    // The key of a card with very long IDs is a hash, which names no partner.
    .where(
      sql<boolean>`(substr(card, 1, ${sql.lit(prefix.length)}) = ${prefix} or substr(card, 1, 1) <> '[')`,
    )
    .orderBy('signed_at', 'desc')
    .orderBy('card')
    .limit(limit)
    .offset(offset)
    .execute();
  return rows.map((row) => JSON.parse(row.state));
}
