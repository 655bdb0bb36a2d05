import type { Kysely } from 'kysely';
import { CheckoutError } from '../../../base/error.js';
import { balancesOf } from '../../../checkout/ledger/balances.js';
import type { Ledger, LedgerChange, LedgerEntry, Scope } from '../../../checkout/ledger/ledger.js';
import { givesAccess } from '../../../checkout/ledger/subscriptions.js';
import type { ServerContext } from '../../core/feature.js';
import { scopeColumn } from '../../core/ledger/tables.js';
import { type Call, lockOrBeginLedger } from '../../core/ledger/update.js';
import { keyOf } from '../../platform/database/keys.js';
import { badRequest } from '../../platform/http/replies.js';
import type { GiftTables } from './tables.js';

/** Give `balance` with `amount`, or `entitlement`. */
export interface GiftRequest {
  customerId: string;
  /** A repeat with the same ID does nothing more. */
  requestId: string;
  balance?: string;
  amount?: number;
  entitlement?: string;
  /** When the entitlement ends: milliseconds since 1970, or ISO 8601 with a time zone. */
  endsAt?: number | string;
  /** Why. The viewer never sees it. */
  note?: string;
  /** What the TV calls a gift; the name of the balance or entitlement unless set. */
  title?: string;
}

/** A `grant` or `revoke` that was carried out. */
export interface Adjustment extends Omit<GiftRequest, 'customerId' | 'endsAt'> {
  action: 'grant' | 'revoke';
  at: number;
  endsAt?: number;
}

/** A gift is a purchase that cost nothing, so every TV shows it. No ID from Samsung holds a colon. */
function giftEntry({ requestId, balance, amount, entitlement, endsAt, title, at }: Adjustment): LedgerEntry {
  const credit = balance && amount ? { balance, amount } : undefined;
  const lasting = endsAt ? 'limited-period' : 'non-consumable';
  return {
    invoiceId: `gift:${requestId}`,
    source: 'gift',
    itemId: `gift:${entitlement ?? balance}`,
    title: title ?? entitlement ?? `${amount} ${balance}`,
    type: credit ? 'consumable' : lasting,
    price: '',
    currency: '',
    orderedAt: at,
    seenAt: at,
    applied: true,
    appliedAt: at,
    refunded: false,
    endsAt,
    grant: credit ? { credit } : { entitlement },
  };
}

function grant(ledger: Ledger, adjustment: Adjustment): LedgerChange {
  const { balance = '', amount = 0, endsAt, at } = adjustment;
  if (endsAt && endsAt <= at)
    throw badRequest('"endsAt" is in the past. As a number, it is in milliseconds.');
  if (!Number.isSafeInteger((balancesOf(ledger).get(balance) ?? 0) + amount)) {
    throw badRequest(`"amount" would make ${balance} too large to count exactly.`);
  }
  return { entries: [giftEntry(adjustment)] };
}

function revokeBalance(
  ledger: Ledger,
  { requestId, balance = '', amount = 0, at }: Adjustment,
): LedgerChange {
  const available = balancesOf(ledger).get(balance) ?? 0;
  if (available < amount) {
    throw new CheckoutError('insufficient-balance', `Cannot revoke ${amount} ${balance}: ${available} left.`);
  }
  // No spend of a TV's can have this ID, as theirs hold no control characters.
  return { spends: [{ requestId: `revoke\t${requestId}`, balance, amount, spentAt: at }] };
}

/** A gift is shortened by taking it back and giving a shorter one, so that events tell of it. */
function revokeEntitlement(ledger: Ledger, adjustment: Adjustment): LedgerChange {
  const { entitlement, requestId, at, endsAt = at } = adjustment;
  const gifts = [...ledger.entries.values()].filter(
    (entry) =>
      entry.source === 'gift' &&
      entry.grant?.entitlement === entitlement &&
      givesAccess(entry, Math.max(at, endsAt)),
  );
  if (!gifts[0]) {
    throw badRequest(
      `This customer has no gift of ${entitlement} that runs past that time. A paid purchase is ended by its refund at Samsung.`,
    );
  }
  const shorter = giftEntry({ title: gifts[0].title, ...adjustment, requestId: `revoke\t${requestId}` });
  return {
    entries: [...gifts.map((entry) => ({ ...entry, refunded: true })), ...(endsAt > at ? [shorter] : [])],
  };
}

function changeOf(ledger: Ledger, adjustment: Adjustment): LedgerChange {
  if (adjustment.action === 'grant') return grant(ledger, adjustment);
  return (adjustment.balance ? revokeBalance : revokeEntitlement)(ledger, adjustment);
}

const termsOf = ({ balance, amount, entitlement, endsAt }: Adjustment): string =>
  JSON.stringify([balance, amount, entitlement, endsAt]);

/** Carries out a `grant` or `revoke`, once for each `requestId`. */
export async function adjust(
  { config, database, ledgers }: ServerContext,
  action: Adjustment['action'],
  { customerId, endsAt, ...request }: GiftRequest,
  by: Call,
): Promise<void> {
  const { balance, amount, entitlement, requestId } = request;
  if (entitlement ? balance || amount : !balance || !amount || endsAt) {
    throw badRequest(`${action} takes "balance" with "amount", or "entitlement" with an optional "endsAt".`);
  }
  const scope = ledgers.scopeOf(customerId);
  const row = { scope: scopeColumn(scope), action, request_id: keyOf(requestId) };
  const ends = endsAt === undefined ? undefined : new Date(endsAt).getTime();
  const adjustment: Adjustment = { action, at: config.now(), ...request, endsAt: ends };

  await database.transact(async (trx: Kysely<GiftTables>) => {
    await lockOrBeginLedger(trx, scope);
    const earlier = await trx
      .selectFrom('checkout_adjustments')
      .select('adjustment')
      .where((eb) => eb.and(row))
      .executeTakeFirst();
    if (earlier) {
      if (termsOf(JSON.parse(earlier.adjustment)) === termsOf(adjustment)) return;
      throw new CheckoutError(
        'request-id-reused',
        `${requestId} was another ${action}. Use a new requestId.`,
      );
    }
    await ledgers.update(customerId, (ledger) => changeOf(ledger, adjustment), { trx, by });
    await trx
      .insertInto('checkout_adjustments')
      .values({ ...row, adjustment: JSON.stringify(adjustment) })
      .execute();
  }, row.scope);
}

export async function adjustmentsOf(db: Kysely<GiftTables>, scope: Scope): Promise<Adjustment[]> {
  const rows = await db
    .selectFrom('checkout_adjustments')
    .select('adjustment')
    .where('scope', '=', scopeColumn(scope))
    .execute();
  return rows.map(({ adjustment }): Adjustment => JSON.parse(adjustment)).sort((a, b) => a.at - b.at);
}
