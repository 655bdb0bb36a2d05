import { type Kysely, sql } from 'kysely';
import {
  type Ledger,
  type LedgerChange,
  RECORD_IDS,
  type Scope,
  withChange,
} from '../../../checkout/ledger/ledger.js';
import type { AnyDb } from '../../platform/database/database.js';
import { keyOf } from '../../platform/database/keys.js';
import { StatusError } from '../../platform/http/replies.js';
import type { Operator } from '../../platform/http/routes.js';
import type { Scheduler } from '../../platform/jobs/scheduler.js';
import type { Job } from '../../platform/jobs/table.js';
import { withoutErasedCredits } from './erased-credits.js';
import { readLedger, summaryOf } from './read.js';
import {
  type LedgerDb,
  type LedgerState,
  type LedgerTables,
  type RecordKind,
  scopeColumn,
} from './tables.js';

type RecordRow = LedgerTables['checkout_records'];

/** Well within either database's limit on the values in one statement. */
const ROWS_AT_ONCE = 500;

export function* batchesOf<Row>(rows: Row[]): Generator<[Row, ...Row[]]> {
  for (let start = 0; start < rows.length; start += ROWS_AT_ONCE) {
    yield rows.slice(start, start + ROWS_AT_ONCE) as [Row, ...Row[]];
  }
}

/** One change of a ledger, whose transaction is still open. */
export interface Commit {
  scope: Scope;
  before: Ledger;
  after: Ledger;
  change: LedgerChange;
  state: LedgerState;
  at: number;
  country?: string;
  /** Something that the schedule depends on has changed, beside the ledger's records. */
  replan: boolean;
  /** Whether purchases that are new to the ledger make events. */
  announce: boolean;
  transferred?: boolean;
  deliveredBefore?: boolean;
  /** Effects add the jobs that they want scheduled, which are then written together. */
  jobs: Job[];
}

/** Writes what follows from a commit, in its transaction. It resolves to what the next commit should know. */
export type CommitEffect = (trx: Kysely<unknown>, commit: Commit) => Promise<Partial<LedgerState>>;

/** An operator's use of an operation. */
export interface Call {
  actor: Operator;
  reason?: string;
  /** Records who acted. Call it inside the transaction that makes the change; a repeat does no harm. */
  audit(trx: AnyDb, customerId?: string): Promise<void>;
}

export interface UpdateOptions {
  /** The operator's call that asked for it, which is then audited in the same transaction. */
  by?: Pick<Call, 'audit'>;
  /** `false` takes in purchases that the customer already had, with no events for them. */
  announce?: boolean;
  /** The entries come from another customer's ledger, or go to one. */
  transferred?: boolean;
  /** The customer had these purchases before the server saw them, which their events then say. */
  deliveredBefore?: boolean;
  /** The one earlier spend that the change looks for. */
  requestId?: string;
  /** Where the customer says they are. It replaces a known country only once DPI has answered for it. */
  country?: string;
  /** The subscription that DPI is about to be asked to cancel. */
  cancelling?: string;
  /** Rejects with UnknownCustomer rather than begin a ledger, so that late work cannot bring back an erased one. */
  mustExist?: boolean;
}

export class UnknownCustomer extends StatusError {
  constructor(message = 'The server holds nothing of this customer. Check the ID and the zone.') {
    super(404, 'invalid-argument', message);
  }
}

/** For a job that writes with `mustExist`: it has nothing left to do for a customer who was erased. */
export async function unlessErased(work: Promise<unknown>): Promise<void> {
  await work.catch((error) => (error instanceof UnknownCustomer ? undefined : Promise.reject(error)));
}

/** The last effect. A statement for each job would be much of a refresh's cost. */
export function scheduleJobs(scheduler: Scheduler): CommitEffect {
  return async (trx, { jobs }) => {
    for (const batch of batchesOf(jobs)) await scheduler.schedule(trx, ...batch);
    return {};
  };
}

/** Rows are taken from the new ledger, which holds a record once even if the change named it twice. */
function changedRows({ scope, before, after, change, state }: Commit, kind: RecordKind): RecordRow[] {
  const changed = new Set(change[kind]?.map((record) => Reflect.get(record, RECORD_IDS[kind])));
  if (!changed.size) return [];
  const written = { entries: undefined, spends: state.spendCount, orders: state.orderCount }[kind];
  const notLoaded = written === undefined ? 0 : written - before[kind].size;
  return Array.from<[string, unknown]>(after[kind]).flatMap(([id, record], index) =>
    changed.has(id)
      ? {
          scope: scopeColumn(scope),
          kind,
          id: keyOf(id),
          position: notLoaded + index,
          record: JSON.stringify(record),
        }
      : [],
  );
}

async function saveRecords(trx: LedgerDb, commit: Commit): Promise<void> {
  const rows = (Object.keys(RECORD_IDS) as RecordKind[]).flatMap((kind) => changedRows(commit, kind));
  for (const batch of batchesOf(rows)) {
    await trx
      .insertInto('checkout_records')
      .values(batch)
      .onConflict((row) =>
        row.columns(['scope', 'kind', 'id']).doUpdateSet((eb) => ({ record: eb.ref('excluded.record') })),
      )
      .execute();
  }
}

/** Shuts out other writers until the transaction ends. Resolves to whether there is a ledger. */
export async function lockLedger<Tables>(trx: Kysely<Tables>, scope: Scope): Promise<boolean> {
  const lock = sql`update checkout_ledgers set revision = revision where scope = ${scopeColumn(scope)}`;
  return !!(await lock.execute(trx)).numAffectedRows;
}

/** An upsert takes the lock also on a customer's first visit, when there is no row yet. */
export async function lockOrBeginLedger<Tables>(trx: Kysely<Tables>, scope: Scope): Promise<void> {
  await sql`insert into checkout_ledgers (scope, revision, synced_at, summary)
    values (${scopeColumn(scope)}, (select coalesce(max(revision), 0) from checkout_first_revision), 0, '')
    on conflict (scope) do update set revision = checkout_ledgers.revision`.execute(trx);
}

/** Changes a ledger inside the caller's transaction, which keeps it locked until its end. */
export async function updateLedger(
  trx: LedgerDb,
  scope: Scope,
  changeOf: (ledger: Ledger) => LedgerChange,
  options: UpdateOptions & { now(): number; effects: CommitEffect[] },
): Promise<Ledger> {
  const { now, effects, by, announce = true, requestId, country, cancelling, mustExist } = options;
  if (!mustExist) await lockOrBeginLedger(trx, scope);
  const stored = (!mustExist || (await lockLedger(trx, scope))) && (await readLedger(trx, scope, requestId));
  if (!stored) throw new UnknownCustomer();

  const before = stored.ledger;
  const change = await withoutErasedCredits(trx, scope, before, changeOf(before));
  const after = withChange(before, change);
  const at = now();
  const listWasRead = change.syncedAt !== undefined;
  const commit: Commit = {
    scope,
    before,
    after,
    change,
    at,
    state: {
      ...stored.state,
      readAt: listWasRead ? at : Math.min(stored.state.readAt, at),
      cancelling: cancelling === undefined ? stored.state.cancelling : { invoiceId: cancelling, askedAt: at },
    },
    country: listWasRead ? (country ?? stored.country) : (stored.country ?? country),
    replan: !stored.country || cancelling !== undefined,
    announce,
    transferred: options.transferred,
    deliveredBefore: options.deliveredBefore,
    jobs: [],
  };
  await saveRecords(trx, commit);
  await by?.audit(trx, scope.customerId);

  const state: LedgerState = {
    ...commit.state,
    revision: after.revision,
    spent: [...after.spent],
    spendCount: stored.state.spendCount + after.spends.size - before.spends.size,
    orderCount: (stored.state.orderCount ?? before.orders.size) + after.orders.size - before.orders.size,
  };
  for (const effect of effects) Object.assign(state, await effect(trx as Kysely<unknown>, commit));
  await sql`update checkout_ledgers set revision = ${after.revision}, synced_at = ${after.syncedAt},
    summary = ${JSON.stringify(summaryOf(after))}, state = ${JSON.stringify(state)}, country = ${commit.country ?? null}
    where scope = ${scopeColumn(scope)}`.execute(trx);
  return after;
}
