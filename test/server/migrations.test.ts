import { sql } from 'kysely';
import { describe, expect, test } from 'vitest';
import { openDatabase } from '../../src/server/platform/database/database.js';
import { MIGRATIONS } from '../../src/server/server.js';
import { DATABASE_KINDS, freshDatabaseUrl } from '../support/databases.js';
import { openQuietShop } from './quiet-shop.js';

describe.each(DATABASE_KINDS)('on %s', (kind) => {
  const later = (olderCodeCanRun) => ({
    ...MIGRATIONS,
    'later-1': { olderCodeCanRun, run: ['alter table checkout_ledgers add column later text'] },
  });

  test('an additive upgrade is rolled out, back and out again, beside a running instance', async () => {
    const databaseUrl = await freshDatabaseUrl(kind);
    const running = await openQuietShop({ databaseUrl });
    await (await openDatabase(databaseUrl, later(true))).close();
    await running.buy('film');
    const rolledBack = await openQuietShop({ databaseUrl });
    expect(await rolledBack.names()).toEqual(['film']);

    const again = await openDatabase(databaseUrl, later(true));
    const { rows } = await again.query((db) => sql`select later from checkout_ledgers`.execute(db));
    await again.close();
    expect(rows).toMatchObject([{ later: null }]);
  });

  test('older code refuses a database with a step that it cannot run on', async () => {
    const url = await freshDatabaseUrl(kind);
    await (await openDatabase(url, later(false))).close();
    await expect(openDatabase(url, MIGRATIONS)).rejects.toThrow('step "later-1"');
  });
});
