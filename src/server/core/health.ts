import { randomUUID } from 'node:crypto';
import { type Kysely, sql } from 'kysely';
import * as v from 'valibot';
import type { Route, RouteDocs } from '../platform/http/routes.js';
import { defineFeature } from './feature.js';
import { reply } from './replies.js';

/** Commits a write to the ledgers' own table, and leaves nothing in it. */
async function tryWriting(trx: Kysely<unknown>): Promise<void> {
  const scope = `readyz/${randomUUID()}`;
  await sql`insert into checkout_ledgers (scope, revision, synced_at, summary) values (${scope}, 0, 0, '')`.execute(
    trx,
  );
  await sql`delete from checkout_ledgers where scope = ${scope}`.execute(trx);
}

/** Anyone may call these routes, so callers share the check that is under way. */
function probe(name: string, failureMessage: string, docs: RouteDocs, check: () => Promise<unknown>): Route {
  let underWay: Promise<unknown> | undefined;
  async function answer(): Promise<object> {
    underWay ??= check().finally(() => {
      underWay = undefined;
    });
    await underWay;
    return { status: 'ok' };
  }
  const output = v.object({ status: reply.text });
  return {
    name,
    method: 'GET',
    path: `/${name}`,
    access: 'public',
    failureMessage,
    docs: { ...docs, output },
    answer,
  };
}

/** DPI is left out of both checks: the server has work to do without it. */
export const health = defineFeature({
  start: ({ database }) => ({
    routes: [
      probe('healthz', 'unhealthy', { operationId: 'health', summary: 'Whether the database answers' }, () =>
        database.query((db) => sql`select 1 from checkout_migrations limit 1`.execute(db)),
      ),
      probe(
        'readyz',
        'not ready',
        { operationId: 'readiness', summary: 'Whether the database takes writes' },
        async () => {
          await database.transact(tryWriting);
          // A nearly full disk may have room for our small write, and none for a purchase.
          const failure = database.recentFailure();
          if (failure) throw failure;
        },
      ),
    ],
  }),
});
