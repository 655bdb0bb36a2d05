import { randomUUID } from 'node:crypto';
import type { Handler } from 'hono';
import { type Kysely, sql } from 'kysely';
import { toCheckoutError } from '../../base/error.js';
import type { ServerLogger } from '../options.js';
import type { Services } from '../services.js';
import { errorFields } from './log-fields.js';
import { errorReply, jsonReply } from './replies.js';

/** Anyone may call these routes, so callers share the check that is under way. */
function checkRoute(logger: ServerLogger, failureMessage: string, check: () => Promise<unknown>): Handler {
  let underWay: Promise<unknown> | undefined;
  return async () => {
    try {
      underWay ??= check().finally(() => {
        underWay = undefined;
      });
      await underWay;
      return jsonReply({ status: 'ok' });
    } catch (cause) {
      const error = toCheckoutError(cause);
      logger.error({ errors: [errorFields(error)] }, failureMessage);
      return errorReply(error);
    }
  };
}

/** Healthy while the database answers. DPI is left out: the server has work to do without it. */
export function health({ database, config }: Services): Handler {
  return checkRoute(config.logger, 'unhealthy', () =>
    database.query((db) => sql`select 1 from checkout_migrations limit 1`.execute(db)),
  );
}

/** Commits a write to the ledgers' own table, and leaves nothing in it. */
async function tryWriting(trx: Kysely<unknown>): Promise<void> {
  const scope = `readyz/${randomUUID()}`;
  await sql`insert into checkout_ledgers (scope, revision, synced_at, summary) values (${scope}, 0, 0, '')`.execute(
    trx,
  );
  await sql`delete from checkout_ledgers where scope = ${scope}`.execute(trx);
}

/** Ready while the database takes writes. */
export function readiness({ database, config }: Services): Handler {
  return checkRoute(config.logger, 'not ready', async () => {
    await database.transact(tryWriting);
    // A nearly full disk may have room for our small write, and none for a purchase.
    const failure = database.recentFailure();
    if (failure) throw failure;
  });
}
