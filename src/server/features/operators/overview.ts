import { sql } from 'kysely';
import type { Order } from '../../../checkout/ledger/ledger.js';
import { listEvents } from '../../core/events/store.js';
import type { EventDb } from '../../core/events/tables.js';
import type { AttentionItem, DpiStatus, ServerContext } from '../../core/feature.js';
import { customerOf } from '../../core/ledger/invoices.js';
import { parseStored } from '../../core/ledger/read.js';
import { tenantKey } from '../../platform/database/keys.js';
import { priceOf, RECENT_MS, titleOf } from './account.js';
import { IS_UNLISTED_ORDER, type OperatorDb, placedAt } from './tables.js';
import type { Overview } from './types.js';

export const dpiStatusOf = ({ provided }: ServerContext): DpiStatus =>
  provided('dpi')[0]?.status() ?? { state: 'unknown' };

/** Recent payments that a TV reported and DPI does not list, the newest first. */
async function unlistedOrders(
  { config, database }: ServerContext,
  limit: number,
): Promise<[string, Order][]> {
  const prefix = `${tenantKey(config)}/`;
  const time = placedAt(database.dialect);
  const state = sql<string | null>`(select state from checkout_ledgers where scope = checkout_records.scope)`;
  const rows = await database.query((db: OperatorDb) =>
    db
      .selectFrom('checkout_records')
      .select(['scope', 'record', state.as('state')])
      .where(IS_UNLISTED_ORDER)
      .where(time, '>', `${Math.round(config.now() - RECENT_MS)}`)
      .where(sql<boolean>`substr(scope, 1, ${sql.lit(prefix.length)}) = ${prefix}`)
      .orderBy(time, 'desc')
      .limit(limit)
      .execute(),
  );
  return rows.map((row) => [customerOf(row), parseStored<Order>(row.record)]);
}

async function failedEvents({ config, database }: ServerContext, limit: number): Promise<AttentionItem[]> {
  const events = await database.query((db: EventDb) =>
    listEvents(db, tenantKey(config), { status: 'failed', limit }),
  );
  return events.map(({ id, type, timestamp, data, unsent }) => ({
    kind: 'failed-event',
    text: `Your back end never took ${type}. ${unsent.find(({ error }) => error)?.error ?? ''}`.trim(),
    at: Date.parse(timestamp),
    customerId: data.customerId,
    id,
  }));
}

/** What needs a person, with at most `limit` items of each kind. */
export async function overview(context: ServerContext, limit: number): Promise<Overview> {
  // One more than is shown tells whether there are more.
  const asked = limit + 1;
  const others = (await Promise.all(context.provided('attention').map((list) => list(asked)))).flat();
  const unlisted = (await unlistedOrders(context, asked))
    // An order whose invoice is held is listed as that.
    .filter(
      ([id, { itemId }]) =>
        !others.some(({ customerId, titles }) => customerId === id && titles?.includes(itemId)),
    )
    .map(
      ([customerId, order]): AttentionItem => ({
        kind: 'not-listed',
        text: `Their TV reported paying ${priceOf(order)} for ${titleOf(order)}, and Samsung does not list it. Look for it in the DPI portal.`,
        at: order.placedAt,
        customerId,
        id: order.reportedInvoiceId,
      }),
    );
  const all = [...others, ...unlisted, ...(await failedEvents(context, asked))];
  const kinds = [...new Set(all.map(({ kind }) => kind))];
  const itemsOf = (kind: string): AttentionItem[] => all.filter((item) => item.kind === kind);
  return {
    dpi: dpiStatusOf(context),
    attention: kinds.flatMap((kind) => itemsOf(kind).slice(0, limit)),
    more: kinds.filter((kind) => itemsOf(kind).length > limit),
  };
}
