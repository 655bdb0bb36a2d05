// What the server is measured against: a Hono route with one indexed query, on the driver alone.
import { serve } from '@hono/node-server';
import { Hono } from 'hono';
import Libsql from 'libsql';
import pg from 'pg';

const [url, prefix] = process.argv.slice(2);
const QUERY = 'select record from checkout_records where scope = $1';

function connect(): (scope: string) => unknown {
  if (url.startsWith('file:')) {
    const statement = new Libsql(url.slice('file:'.length)).prepare(QUERY);
    return (scope) => statement.all([scope]);
  }
  const pool = new pg.Pool({ connectionString: url });
  return async (scope) => (await pool.query(QUERY, [scope])).rows;
}

const read = connect();
const app = new Hono().get('/v1/entitlements', async (c) =>
  c.json(await read(prefix + c.req.header('Authorization').slice('Bearer '.length))),
);
serve({ fetch: app.fetch, port: 0, hostname: '127.0.0.1' }, ({ port }) => process.send(port));
process.on('disconnect', () => process.exit());
