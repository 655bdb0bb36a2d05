import { existsSync, mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import {
  CompiledQuery,
  type DatabaseConnection,
  type Driver,
  Kysely,
  type SqliteDatabase,
  SqliteDialect,
  SqliteDriver,
  type SqliteStatement,
} from 'kysely';
import Libsql from 'libsql';
import { LRUCache } from 'lru-cache';
import { retryWhileBusy } from '../waiting.js';

function prepare(file: Libsql.Database, sql: string): SqliteStatement {
  if (/^(begin|commit|rollback)\b/.test(sql)) {
    // A prepared statement that met a lock stays active, and would hold up the next commit.
    const run = (): ReturnType<SqliteStatement['run']> => {
      file.exec(sql);
      return { changes: 0, lastInsertRowid: 0 };
    };
    return { reader: false, run } as unknown as SqliteStatement;
  }
  const statement = file.prepare(sql);
  return {
    reader: statement.reader,
    run: (values) => statement.run(values),
    iterate: (values) => statement.iterate(values) as IterableIterator<unknown>,
    // `all` opens a native cursor, which is slow and is freed only by the garbage collector.
    all: sql.endsWith(' limit 1')
      ? (values) => [statement.get(values)].filter(Boolean)
      : (values) => statement.all(values),
  };
}

async function openFile(path: string): Promise<SqliteDatabase> {
  // The ledger holds customer IDs, which may be secrets.
  mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
  const file = new Libsql(path);
  // With secure_delete, an erased customer's rows are overwritten.
  await retryWhileBusy(async () =>
    file.exec('pragma journal_mode = wal; pragma synchronous = full; pragma secure_delete = on'),
  );
  const statements = new LRUCache<string, SqliteStatement>({
    max: 200,
    memoMethod: (sql) => prepare(file, sql),
  });
  return {
    prepare: (sql) => statements.memo(sql),
    get inTransaction() {
      return file.inTransaction;
    },
    close() {
      // So that a stopped server's ledger is the one file.
      file.exec('pragma wal_checkpoint(truncate)');
      statements.clear();
      file.close();
    },
  };
}

class WriteLockingDriver extends SqliteDriver {
  override async beginTransaction(connection: DatabaseConnection): Promise<void> {
    await connection.executeQuery(CompiledQuery.raw('begin immediate'));
  }
}

export function connectSqlite(path: string): Kysely<unknown> {
  const config = { database: () => openFile(path) };
  const createDriver = (): Driver => new WriteLockingDriver(config);
  return new Kysely({ dialect: Object.assign(new SqliteDialect(config), { createDriver }) });
}

/** Whether another connection has the file open. Each holds a shared lock, which rules out an exclusive one. */
export function isOpenElsewhere(path: string): boolean {
  if (!existsSync(path)) return false;
  const file = new Libsql(path);
  try {
    file.exec('pragma locking_mode = exclusive; begin exclusive; commit');
    return false;
  } catch (error) {
    return (error as { code?: unknown }).code === 'SQLITE_BUSY';
  } finally {
    file.close();
  }
}
