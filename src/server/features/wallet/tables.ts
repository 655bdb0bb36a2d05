import type { Migrations } from '../../platform/database/migrate.js';

export interface WalletTables {
  /** `card` is the partner, the card's ID and its `refId`. `state` is JSON. */
  wallet_cards: { card: string; signed_at: number; precedence: number; state: string };
  /** The tokens that are young enough to be sent again, each with the event that it first came with. */
  wallet_tokens: { token: string; signed_at: number; used_for: string };
}

export const WALLET_MIGRATIONS: Migrations = {
  'wallet-1': {
    olderCodeCanRun: false,
    run: [
      `create table wallet_cards (
        card text not null primary key,
        signed_at double precision not null,
        precedence integer not null,
        state text not null
      )`,
      `create table wallet_tokens (
        token text not null primary key,
        signed_at double precision not null,
        used_for text not null
      )`,
      'create index wallet_tokens_by_age on wallet_tokens (signed_at)',
    ],
  },
};
