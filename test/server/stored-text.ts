import Sqlite from 'libsql';
import pg from 'pg';

/** Every row of every table, as one text to search. */
export async function storedText(url: string): Promise<string> {
  const rows: unknown[] = [];
  if (url.startsWith('file:')) {
    const database = new Sqlite(url.slice('file:'.length));
    const tables = database.prepare("select name from sqlite_master where type = 'table'").all();
    for (const { name } of tables) rows.push(database.prepare(`select * from ${name}`).all());
    database.close();
  } else {
    const client = new pg.Client(url);
    await client.connect();
    const tables = await client.query("select tablename from pg_tables where schemaname = 'public'");
    for (const { tablename } of tables.rows)
      rows.push((await client.query(`select * from ${tablename}`)).rows);
    await client.end();
  }
  return JSON.stringify(rows);
}
