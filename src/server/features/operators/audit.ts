import { randomUUID } from 'node:crypto';
import { customerCode } from '../../../checkout/ledger/customer-id.js';
import type { Scope } from '../../../checkout/ledger/ledger.js';
import type { AuditEntry, ServerContext } from '../../core/feature.js';
import { scopeColumn } from '../../core/ledger/tables.js';
import { routeName } from '../../core/operations.js';
import { type AnyDb, tablesOf } from '../../platform/database/database.js';
import { keyOf, tenantKey } from '../../platform/database/keys.js';
import type { Page } from '../../platform/database/page.js';
import type { OperatorDb, OperatorTables } from './tables.js';
import type { AuditRecord } from './types.js';

type StoredEntry = Pick<AuditRecord, 'customerId' | 'reason' | 'details'>;

/** What was given or taken. Any other detail, such as an invoice's ID, could lead back to an erased customer. */
const KEPT_AFTER_ERASURE = ['entitlement', 'balance', 'amount', 'endsAt', 'cancelPlans', 'store'];
const LONGEST_DETAIL = 2000;
const ERASED = '[erased]';

/** A list is noted by its length, so that no request makes a large row. */
function detailsOf(input: unknown, customerId: string | undefined): AuditRecord['details'] {
  const details: AuditRecord['details'] = {};
  for (const [name, value] of Object.entries(input as object)) {
    if (name === 'customerId' && value === customerId) continue;
    if (typeof value === 'string') details[name] = value.slice(0, LONGEST_DETAIL);
    else if (typeof value === 'number' || typeof value === 'boolean') details[name] = value;
    else if (Array.isArray(value)) details[name] = value.length;
  }
  return details;
}

/** Writes who did what, as part of the transaction that does it. A repeat for one call and customer adds nothing. */
export async function writeAudit(
  trx: AnyDb,
  { config, ledgers }: ServerContext,
  entry: AuditEntry,
): Promise<void> {
  const { callId, actor, operation, input, reason, customerId } = entry;
  const stored: StoredEntry = { customerId, reason, details: detailsOf(input, customerId) };
  // An erasure also touches the other side of a transfer, whose row would read as if they had been erased.
  if (operation === 'erase' && stored.details.customerId !== undefined) return;
  await tablesOf<OperatorTables>(trx)
    .insertInto('checkout_audit')
    .values({
      id: randomUUID(),
      call_id: callId,
      tenant: tenantKey(config),
      scope: customerId === undefined ? '' : scopeColumn(ledgers.scopeOf(customerId)),
      at: config.now(),
      tick: performance.timeOrigin + performance.now(),
      actor: keyOf(actor.name),
      operation: routeName(operation),
      entry: JSON.stringify(stored),
    })
    .onConflict((row) => row.doNothing())
    .execute();
}

/** The newest first. */
export async function readAudit(
  db: OperatorDb,
  tenant: string,
  { scope, actor, limit, offset = 0 }: Page & { scope?: Scope; actor?: string },
): Promise<AuditRecord[]> {
  let query = db.selectFrom('checkout_audit').selectAll().orderBy('at', 'desc').orderBy('tick', 'desc');
  query = scope ? query.where('scope', '=', scopeColumn(scope)) : query.where('tenant', '=', tenant);
  if (actor !== undefined) query = query.where('actor', '=', keyOf(actor));
  if (limit !== undefined) query = query.limit(limit).offset(offset);
  return (await query.execute()).map((row): AuditRecord => {
    const {
      customerId,
      reason,
      details: { note, ...details },
    }: StoredEntry = JSON.parse(row.entry);
    return {
      id: row.id,
      at: row.at,
      actor: JSON.parse(`"${row.actor}"`),
      operation: row.operation,
      customerId,
      erased: row.scope === null || undefined,
      // A gift's note says why too. It is stored as a detail, so that erasure removes it.
      reason: reason ?? (note as string | undefined),
      details,
    };
  });
}

/** Takes a customer's ID and code out of free text. A short ID counts only as a whole word. */
function strikeOut(customerId: string): (text: string) => string {
  const escaped = customerId.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&');
  const id = customerId.length < 6 ? `(?<![\\p{L}\\p{N}])${escaped}(?![\\p{L}\\p{N}])` : escaped;
  const pattern = new RegExp(`${id}|${customerCode(customerId).replace('-', '[- ]?')}`, 'giu');
  return (text) => text.replace(pattern, ERASED);
}

/** Leaves who did what, when and why, and not to whom: also in the row for the other side of a transfer. */
export async function eraseFromAudit(trx: OperatorDb, scope: Scope): Promise<void> {
  const column = scopeColumn(scope);
  const strike = strikeOut(scope.customerId);
  const calls = trx.selectFrom('checkout_audit').select('call_id').where('scope', '=', column);
  const rows = await trx
    .selectFrom('checkout_audit')
    .select(['id', 'scope', 'entry'])
    .where('call_id', 'in', calls)
    .execute();
  for (const row of rows) {
    const isOwn = row.scope === column;
    const { customerId, reason, details }: StoredEntry = JSON.parse(row.entry);
    const kept = Object.entries(details)
      .filter(([name]) => !isOwn || KEPT_AFTER_ERASURE.includes(name))
      .map(([name, value]) => [name, typeof value === 'string' ? strike(value) : value]);
    const entry: StoredEntry = {
      customerId: isOwn ? undefined : customerId,
      reason: reason && strike(reason),
      details: Object.fromEntries(kept),
    };
    await trx
      .updateTable('checkout_audit')
      .set({ entry: JSON.stringify(entry), ...(isOwn && { scope: null }) })
      .where('id', '=', row.id)
      .execute();
  }
}
