import type { Context } from 'hono';
import type { Kysely } from 'kysely';
import * as v from 'valibot';
import { asText, parseFields } from '../../../base/fields.js';
import { isWebAddress, matchingTextOrNumber } from '../../../settings/fields.js';
import { defineFeature, type OperationsFor, operation, type ServerContext } from '../../core/feature.js';
import { turnedOn } from '../../core/operations.js';
import { reply } from '../../core/replies.js';
import { page, text } from '../../core/requests.js';
import type { Page } from '../../platform/database/page.js';
import { BodyTooLarge, readText } from '../../platform/http/body.js';
import { badRequest } from '../../platform/http/replies.js';
import type { Route, RouteRequest } from '../../platform/http/routes.js';
import { callHook, parsePublicKey, readPublicKey } from '../../platform/notifications.js';
import { listCardStates, readCardState, recordCardState } from './cards.js';
import { WALLET_MIGRATIONS, type WalletTables } from './tables.js';
import type { CardState, Wallet, WalletOptions } from './types.js';
import { verifyCall } from './verify.js';

export interface WalletOperations {
  /** One card's latest state, or with no IDs every card's. */
  walletCards(request?: Page & { cardId?: string; refId?: string }): Promise<{ cards: CardState[] }>;
}

const LONGEST_CALLBACK = 2000;

const walletId = matchingTextOrNumber(/^\S+$/, 'the ID from the Wallet Partners Portal, as text');

const card = v.object({
  cardId: reply.text,
  refId: reply.text,
  event: reply.text,
  signedAt: reply.time,
  country: reply.maybeText,
  callback: reply.maybeText,
});

/** The body is optional, so a useless one is no reason to lose the event. */
async function callbackOf(c: Context): Promise<string | undefined> {
  const body = await readText(c).catch((error) =>
    error instanceof BodyTooLarge ? '' : Promise.reject(error),
  );
  const callback = asText(parseFields(body)?.callback);
  return callback && callback.length <= LONGEST_CALLBACK && isWebAddress(callback) ? callback : undefined;
}

/** Receives Samsung Wallet's Send Card State. */
function receiver({ config: { logger, now }, database }: ServerContext, given: WalletOptions): Route {
  const options = { ...given, key: parsePublicKey(given.certificate, 'wallet.certificate') };
  async function answer({ c }: RouteRequest): Promise<undefined> {
    const call = await verifyCall(c.req, options, now());
    call.state.callback = await callbackOf(c);
    const isNews = await database.transact(
      (trx: Kysely<WalletTables>) => recordCardState(trx, options.partnerId, call),
      `wallet/${call.state.cardId}/${call.state.refId}`,
    );
    if (isNews) callHook(logger, options.onCardState, call.state);
  }
  return { name: 'wallet', method: 'POST', path: '/cards/:cardId/:refId', access: 'store', answer };
}

function reader({ database }: ServerContext, { partnerId }: WalletOptions): Wallet {
  return {
    cardState: (cardId, refId) =>
      database.query((db: Kysely<WalletTables>) => readCardState(db, partnerId, cardId, refId)),
    cardStates: (page = {}) =>
      database.query((db: Kysely<WalletTables>) => listCardStates(db, partnerId, page)),
  };
}

export const wallet = defineFeature<{ wallet?: WalletOptions }>({
  options: {
    wallet: {
      fields: {
        certificate: {
          variable: 'WALLET_CERTIFICATE',
          schema: v.string("Samsung's certificate"),
          readFile: readPublicKey,
        },
        partnerId: { variable: 'WALLET_PARTNER_ID', schema: walletId },
        certificateId: { variable: 'WALLET_CERTIFICATE_ID', schema: walletId },
      },
    },
  },
  migrations: WALLET_MIGRATIONS,
  start(context, { wallet: options }) {
    const cards = options && reader(context, options);
    const operations: OperationsFor<WalletOperations> = {
      walletCards: operation({
        summary: "Read Samsung Wallet's card states",
        input: v.object({ cardId: v.optional(text), refId: v.optional(text), ...page }),
        output: v.object({ cards: v.array(card) }),
        role: 'read',
        async run({ cardId, refId, ...page }) {
          const { cardState, cardStates } = turnedOn(cards, 'Samsung Wallet', 'notifications.md');
          if (cardId === undefined && refId === undefined) return { cards: await cardStates(page) };
          if (cardId === undefined || refId === undefined)
            throw badRequest('"cardId" and "refId" go together.');
          const found = await cardState(cardId, refId);
          return { cards: found ? [found] : [] };
        },
      }),
    };
    return { operations, routes: options && [receiver(context, options)], exposes: { wallet: cards } };
  },
});
