import { type Kysely, sql } from 'kysely';
import * as v from 'valibot';
import { type CheckoutError, toCheckoutError } from '../../../base/error.js';
import { isPlaceholderId } from '../../../checkout/ledger/customer-id.js';
import type { Buyer } from '../../../dpi/client.js';
import {
  type DpiAccess,
  defineFeature,
  type OperationsFor,
  operation,
  type Parts,
  type Reasoned,
  type ServerContext,
} from '../../core/feature.js';
import { scopeColumn } from '../../core/ledger/tables.js';
import { reply } from '../../core/replies.js';
import { country, flag, name } from '../../core/requests.js';
import { tablesOf } from '../../platform/database/database.js';
import { tenantKey } from '../../platform/database/keys.js';
import { type JobHandler, retryWithinTheHour } from '../../platform/jobs/scheduler.js';

/** A request of this many fits in a body, and holds the database's write lock only briefly. */
export const MAX_IMPORT_BATCH = 500;
const IMPORT_JOB = 'import';
/** A refusal that comes this often is for good, such as of a country that DPI does not know. An outage is waited out. */
const REFUSALS_BEFORE_GIVING_UP = 5;

/** `empty`: DPI was read, and lists no purchase. `failed`: DPI kept refusing. */
export type ImportState = 'waiting' | 'loaded' | 'empty' | 'failed';

export interface ImportedCustomer {
  customerId: string;
  country: string;
  /** As it was before this call. One that is `new` or `failed` is now queued, unless it was a dry run. */
  state: ImportState | 'new';
}

export interface ImportOperations {
  /** Queues a read of DPI for each customer who has not had one. What they already had makes no events. */
  import(
    request: { customers: { customerId: string; country: string }[]; dryRun?: boolean } & Reasoned,
  ): Promise<{ customers: ImportedCustomer[] }>;
  /** How many rows of all imports are in each state. */
  importProgress(): Promise<Record<ImportState, number>>;
}

type ImportDb = Kysely<{
  checkout_imports: { scope: string; country: string; tenant: string; state: ImportState };
}>;

function start({ config, database, backgroundDatabase, ledgers, scheduler, provided }: ServerContext): Parts {
  const tenant = tenantKey(config);
  const scopeOf = (customerId: string): string => scopeColumn(ledgers.scopeOf(customerId));
  const dpi = (): DpiAccess => provided('dpi')[0] as DpiAccess;
  const givesUp = (attempts: number, { code }: CheckoutError): boolean =>
    code === 'dpi-refused' && attempts + 1 >= REFUSALS_BEFORE_GIVING_UP;

  async function withStates(db: ImportDb, customers: Buyer[]): Promise<ImportedCustomer[]> {
    const asked = customers.map((one) => sql`(${scopeOf(one.customerId)}, ${one.country})`);
    // A look-up for each. An import outruns the statistics, and Postgres then answers an `in` by reading every row.
    const { rows } = await sql<{ scope: string; country: string; state: ImportState | null }>`
      with asked (scope, country) as (values ${sql.join(asked)})
      select scope, country, (
        select state from checkout_imports as known where known.scope = asked.scope and known.country = asked.country
      ) as state from asked`.execute(db);
    const states = new Map(rows.map((row) => [`${row.country} ${row.scope}`, row.state]));
    return customers.map((one) => ({
      ...one,
      state: states.get(`${one.country} ${scopeOf(one.customerId)}`) ?? 'new',
    }));
  }

  /** Resolves to whether anybody was left to queue. */
  async function queue(trx: ImportDb, customers: ImportedCustomer[]): Promise<boolean> {
    const due = customers.filter(({ state }) => state === 'new' || state === 'failed');
    const rows = new Map(
      due.map(({ customerId, country }) => [
        `${country} ${customerId}`,
        { scope: scopeOf(customerId), country, tenant, state: 'waiting' as const },
      ]),
    );
    const [job, ...more] = [...new Set(due.map(({ customerId }) => customerId))].map((customerId) => ({
      kind: IMPORT_JOB,
      key: customerId,
      data: customerId,
      dueAt: config.now(),
    }));
    if (!job) return false;
    await trx
      .insertInto('checkout_imports')
      .values([...rows.values()])
      .onConflict((conflict) => conflict.columns(['scope', 'country']).doUpdateSet({ state: 'waiting' }))
      .execute();
    await scheduler.schedule(trx, job, ...more);
    return true;
  }

  const readJob: JobHandler<string> = {
    atOnce: () => dpi().atOnce(),
    async run({ data: customerId, attempts }, signal) {
      const scope = scopeOf(customerId);
      const waiting = await backgroundDatabase.query((db: ImportDb) =>
        db
          .selectFrom('checkout_imports')
          .select('country')
          .where('scope', '=', scope)
          .where('state', '=', 'waiting')
          .execute(),
      );
      const countries = waiting.map((row) => row.country);
      const [country, ...alsoIn] = countries;
      if (!country) return;
      const finish = (state: ImportState): Promise<unknown> =>
        backgroundDatabase.transact((trx: ImportDb) =>
          trx
            .updateTable('checkout_imports')
            .set({ state })
            .where('scope', '=', scope)
            .where('country', 'in', countries)
            .execute(),
        );
      try {
        await dpi().read({ customerId, country }, { signal, announce: false, alsoIn });
      } catch (cause) {
        if (givesUp(attempts, toCheckoutError(cause))) await finish('failed');
        throw cause;
      }
      await finish((await ledgers.read(customerId))?.ledger.entries.size ? 'loaded' : 'empty');
    },
    retryAt: (job, now, error) => (givesUp(job.attempts, error) ? undefined : retryWithinTheHour(job, now)),
    customerOf: (customerId) => customerId,
  };

  const BATCH = `a list of 1 to ${MAX_IMPORT_BATCH} customers`;
  const customerId = v.pipe(
    name,
    v.check((id) => !isPlaceholderId(id), "somebody's ID, not a placeholder"),
  );
  const { text, number } = reply;
  const operations: OperationsFor<ImportOperations> = {
    import: operation({
      summary: 'Queue a first read of DPI for existing customers',
      input: v.object({
        customers: v.pipe(
          v.array(v.object({ customerId, country }, 'a customerId and a country'), BATCH),
          v.minLength(1, BATCH),
          v.maxLength(MAX_IMPORT_BATCH, BATCH),
        ),
        dryRun: v.optional(flag),
      }),
      output: v.object({ customers: v.array(v.object({ customerId: text, country: text, state: text })) }),
      role: 'admin',
      changes: true,
      async run({ customers, dryRun }, call) {
        if (dryRun) return { customers: await database.query((db: ImportDb) => withStates(db, customers)) };
        return database.transact(async (trx: ImportDb) => {
          const found = await withStates(trx, customers);
          if (await queue(trx, found)) await call.audit(trx);
          return { customers: found };
        });
      },
    }),
    importProgress: operation({
      summary: 'Count the imported rows in each state',
      input: v.object({}),
      output: v.object({ waiting: number, loaded: number, empty: number, failed: number }),
      role: 'read',
      async run() {
        const rows = await database.query((db: ImportDb) =>
          db
            .selectFrom('checkout_imports')
            .select(['state', sql`count(*)`.as('count')])
            .where('tenant', '=', tenant)
            .groupBy('state')
            .execute(),
        );
        const counts = { waiting: 0, loaded: 0, empty: 0, failed: 0 };
        for (const { state, count } of rows) counts[state] = Number(count);
        return counts;
      },
    }),
  };
  return { operations, jobs: { [IMPORT_JOB]: readJob } };
}

/** Customers who bought before there was a server. No call of DPI's lists them, so the seller does. */
export const imports = defineFeature({
  migrations: {
    'imports-1': {
      olderCodeCanRun: true,
      run: [
        `create table checkout_imports (
          scope text not null,
          country text not null,
          tenant text not null,
          state text not null,
          primary key (scope, country)
        )`,
      ],
    },
  },
  customerData: {
    erase: (trx, scope) =>
      (tablesOf(trx) as ImportDb)
        .deleteFrom('checkout_imports')
        .where('scope', '=', scopeColumn(scope))
        .execute(),
    jobs: [IMPORT_JOB],
  },
  start,
});
