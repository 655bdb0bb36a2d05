import { createHash } from 'node:crypto';
import * as v from 'valibot';
import { CheckoutError } from '../../../base/error.js';
import { activePurchases } from '../../../checkout/ledger/entitlements.js';
import { EMPTY_LEDGER, type Ledger, type LedgerEntry } from '../../../checkout/ledger/ledger.js';
import { awaitsCancellation } from '../../../checkout/ledger/replacements.js';
import { subscriptionsOf } from '../../../checkout/ledger/subscriptions.js';
import { tenantKey } from '../../platform/database/keys.js';
import { badRequest } from '../../platform/http/replies.js';
import { type OperationFor, operation, type Reasoned, type ServerContext } from '../feature.js';
import { isLasting } from '../ledger/move.js';
import { entriesAt } from '../ledger/read.js';
import type { LedgerDb, LedgerTables } from '../ledger/tables.js';
import type { Call } from '../ledger/update.js';
import { reply } from '../replies.js';
import { flag, name, recipient, text } from '../requests.js';
import { ownerOfInvoice } from './record.js';

export interface TransferRequest extends Reasoned {
  invoiceId: string;
  toCustomerId: string;
  /** A repeat with the same ID does nothing more, also after the purchase has been moved again. */
  requestId: string;
  /** Who has it now. It is needed only where several customers have that invoice ID. */
  customerId?: string;
  /** Changes nothing, and answers with what would change. */
  dryRun?: boolean;
}

export interface Transfer {
  /** False on a dry run, for a repeat, and if that customer already has it. */
  moved: boolean;
  fromCustomerId?: string;
  /** The entitlements that its old owner loses, and those that its new owner gains. */
  loses: string[];
  gains: string[];
  /** The titles of the new owner's plans that charge for one of its entitlements too. */
  overlaps: string[];
}

const NOTHING: Transfer = { moved: false, loses: [], gains: [], overlaps: [] };

type RequestRow = LedgerTables['checkout_transfer_requests'];

/** As hashes, so that an erasure has nothing to remove here. */
function rowOf(tenant: string, { requestId, invoiceId, toCustomerId }: TransferRequest): RequestRow {
  const hashOf = (...parts: string[]): string =>
    createHash('sha256').update(JSON.stringify(parts)).digest('hex');
  return { request: hashOf(tenant, requestId), terms: hashOf(requestId, invoiceId, toCustomerId) };
}

async function isRepeat(db: LedgerDb, { request, terms }: RequestRow): Promise<boolean> {
  const earlier = await db
    .selectFrom('checkout_transfer_requests')
    .select('terms')
    .where('request', '=', request)
    .executeTakeFirst();
  if (!earlier || earlier.terms === terms) return !!earlier;
  throw new CheckoutError('request-id-reused', 'That requestId was another transfer. Use a new one.');
}

/** Resolves to false if the same request got there first. */
async function claim(trx: LedgerDb, row: RequestRow): Promise<boolean> {
  const added = await trx
    .insertInto('checkout_transfer_requests')
    .values(row)
    .onConflict((found) => found.doNothing())
    .executeTakeFirst();
  return !!added.numInsertedOrUpdatedRows || !(await isRepeat(trx, row));
}

function requireMovable(entry: LedgerEntry | undefined, now: number): asserts entry is LedgerEntry {
  if (!entry || entry.transfer === 'out') throw badRequest('That customer does not have that invoice.');
  if (entry.source === 'gift') throw badRequest('A gift is not moved. Revoke it, and grant another.');
  if (entry.source === 'outside')
    throw badRequest('Your back end says whose an outside plan is. Move it with outside-plans.');
  if (!entry.grant || !isLasting(entry, now)) {
    throw badRequest('Only a running plan, or a delivered purchase to keep, can be moved.');
  }
  // Only a read of the payer's own ledger applies an invoice.
  if (!entry.applied) throw badRequest('DPI has not been told of its delivery yet. Refresh its owner first.');
  if (awaitsCancellation(entry))
    throw badRequest('That plan was replaced and is being cancelled. Move its successor.');
}

function effectOf(
  { now, products }: ServerContext['config'],
  entry: LedgerEntry,
  from: Ledger,
  to: Ledger,
): Omit<Transfer, 'moved'> {
  const othersOf = ({ entries, syncedAt }: Ledger): LedgerEntry[] =>
    entriesAt(entries.values(), products, syncedAt, now()).filter(
      ({ invoiceId }) => invoiceId !== entry.invoiceId,
    );
  const namesOf = (entries: LedgerEntry[]): string[] =>
    activePurchases({ entries }, now()).map((one) => one.name);
  const moving = entriesAt([entry], products, from.syncedAt, now());
  const missingIn = (ledger: Ledger): string[] => {
    const has = new Set(namesOf(othersOf(ledger)));
    return namesOf(moving).filter((entitlement) => !has.has(entitlement));
  };
  const overlapping = subscriptionsOf([...othersOf(to), ...moving], now()).filter((plan) =>
    plan.overlaps?.includes(entry.invoiceId),
  );
  return { loses: missingIn(from), gains: missingIn(to), overlaps: overlapping.map((plan) => plan.title) };
}

async function transfer(context: ServerContext, request: TransferRequest, by: Call): Promise<Transfer> {
  const { config, database, ledgers } = context;
  const { invoiceId, toCustomerId, dryRun } = request;
  const row = rowOf(tenantKey(config), request);
  if (await database.query((db: LedgerDb) => isRepeat(db, row))) return NOTHING;

  const fromCustomerId = request.customerId ?? (await ownerOfInvoice(context, invoiceId));
  const from = (await ledgers.read(fromCustomerId))?.ledger ?? EMPTY_LEDGER;
  const to = (await ledgers.read(toCustomerId))?.ledger ?? EMPTY_LEDGER;
  const entry = from.entries.get(invoiceId);
  const own = to.entries.get(invoiceId);
  if (own && own.transfer !== 'out' && !own.refunded) return NOTHING;
  requireMovable(entry, config.now());
  const effect = { fromCustomerId, ...effectOf(config, entry, from, to) };
  if (dryRun) return { moved: false, ...effect };

  const moved = await database.transact(async (trx: LedgerDb) => {
    if (!(await claim(trx, row))) return false;
    for (const move of context.provided('transfer')) {
      if (await move(trx, { entry, fromCustomerId, toCustomerId, by })) return true;
    }
    throw new CheckoutError(
      'invalid-settings',
      `That purchase is from ${entry.source}, which is not set up on this server.`,
    );
  });
  return moved ? { moved, ...effect } : NOTHING;
}

export function transferOperation(context: ServerContext): OperationFor<Transfer> {
  const names = v.array(reply.text);
  return operation({
    summary: 'Move a plan or a lasting purchase to another customer',
    // Strict, since a misspelt `dryRun` would move it.
    input: v.strictObject({
      invoiceId: text,
      toCustomerId: recipient,
      requestId: name,
      customerId: v.optional(name),
      dryRun: v.optional(flag),
    }),
    output: v.object({
      moved: reply.flag,
      fromCustomerId: reply.maybeText,
      loses: names,
      gains: names,
      overlaps: names,
    }),
    role: 'support',
    changes: true,
    run: (request, call) => transfer(context, request, call),
  });
}
