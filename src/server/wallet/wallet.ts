import { type Context, Hono } from 'hono';
import type { Kysely } from 'kysely';
import { asText, parseFields } from '../../base/fields.js';
import { isWebAddress } from '../../settings/fields.js';
import { BodyTooLarge, readText } from '../http/body.js';
import { callHook } from '../notifications/hook.js';
import { receiver } from '../notifications/receiver.js';
import type { WithKey } from '../notifications/settings.js';
import type { Services } from '../services.js';
import { listCardStates, readCardState, recordCardState } from './cards.js';
import type { WalletTables } from './tables.js';
import type { Wallet, WalletOptions } from './types.js';
import { verifyCall } from './verify.js';

/** The body is optional, so a useless one is no reason to lose the event. */
async function callbackOf(c: Context): Promise<string | undefined> {
  const body = await readText(c).catch((error) =>
    error instanceof BodyTooLarge ? '' : Promise.reject(error),
  );
  const callback = asText(parseFields(body)?.callback);
  return callback && isWebAddress(callback) ? callback : undefined;
}

/** Receives Samsung Wallet's Send Card State. */
export function createWallet(
  { config: { logger, now }, database }: Services,
  options: WithKey<WalletOptions>,
): { routes: Hono; reads: Wallet } {
  const { partnerId, onCardState } = options;

  async function receive(c: Context): Promise<void> {
    const call = await verifyCall(c.req, options, now());
    call.state.callback = await callbackOf(c);
    const isNews = await database.transact(
      (trx: Kysely<WalletTables>) => recordCardState(trx, partnerId, call),
      `wallet/${call.state.cardId}/${call.state.refId}`,
    );
    if (isNews) callHook(logger, onCardState, call.state);
  }

  return {
    routes: new Hono().post('/cards/:cardId/:refId', receiver('wallet', logger, receive)),
    reads: {
      cardState: (cardId, refId) =>
        database.query((db: Kysely<WalletTables>) => readCardState(db, partnerId, cardId, refId)),
      cardStates: (page = {}) =>
        database.query((db: Kysely<WalletTables>) => listCardStates(db, partnerId, page)),
    },
  };
}
