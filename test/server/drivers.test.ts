import { expect, onTestFinished, test, vi } from 'vitest';
import { DATABASE_KINDS, freshDatabaseUrl } from '../support/databases.js';

const DRIVERS = { sqlite: 'libsql', postgres: 'pg' };

test.each(DATABASE_KINDS)("a server on %s runs without the other database's driver", async (kind) => {
  const databaseUrl = await freshDatabaseUrl(kind);
  const other = DRIVERS[kind === 'sqlite' ? 'postgres' : 'sqlite'];
  vi.resetModules();
  vi.doMock(other, () => Promise.reject(new Error(`Cannot find package '${other}'`)));
  onTestFinished(() => vi.doUnmock(other));
  const { createCheckoutServer } = await import('../../src/server/index.js');
  const server = await createCheckoutServer({
    appId: '3201901000000',
    securityKey: 'made-up',
    auth: { mode: 'samsung-uid' },
    databaseUrl,
    backgroundWork: false,
    logger: { info() {}, warn() {}, error() {} },
  });
  onTestFinished(() => server.close());
  expect((await server.app.request('/readyz')).status).toBe(200);
});
