import { parseArgs } from 'node:util';
import { ledgerOptionsOf } from '../../server/from-project.js';
import { copyDatabase } from '../../server/platform/database/copy.js';
import { describeDatabase } from '../../server/platform/database/url.js';
import { MIGRATIONS } from '../../server/server.js';
import { loadProject } from '../../settings/project.js';
import { UsageError } from '../../tooling/error.js';

export const help = `Usage: tizen-checkout copy-database TO_URL

Copies the server's SQLite database (DATABASE_URL) to an empty Postgres, and checks every row of the copy.
Stop the server first. The SQLite file is left as it is.

  TO_URL    postgres://USER@HOST/NAME. PGPASSWORD keeps the password out of your shell's history`;

export async function run(args: string[]): Promise<void> {
  const { positionals } = parseArgs({ args, allowPositionals: true });
  const [toUrl] = positionals;
  if (!toUrl || positionals.length > 1) throw new UsageError('Give one Postgres URL to copy to.');
  const fromUrl = ledgerOptionsOf(loadProject()).databaseUrl as string;
  const { rows, sourceInUse } = await copyDatabase(fromUrl, toUrl, MIGRATIONS);
  for (const [table, count] of Object.entries(rows)) console.log(`${`${count}`.padStart(10)}  ${table}`);
  console.log(
    `\nCopied ${describeDatabase(fromUrl)} to ${describeDatabase(toUrl)}. Every row reads back the same.`,
  );
  if (sourceInUse) {
    console.error(
      'Warning: another program has the SQLite file open, and the copy will lack whatever it writes from now on.\n' +
        'If that is the server, stop it, and copy again to a new database.',
    );
  } else console.log('Set DATABASE_URL to the new database, and start the server.');
}
