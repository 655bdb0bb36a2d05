import { parseArgs } from 'node:util';
import { openDatabase } from '../../server/database/database.js';
import { settle } from '../../server/dynamic/settle.js';
import { ledgerOptionsOf } from '../../server/from-project.js';
import { createSqlLedgerStore } from '../../server/ledger/store.js';
import { loadProject } from '../../settings/project.js';
import { describeLedger } from '../customer/report.js';
import { CommandError, UsageError } from '../error.js';

export const help = `Usage: tizen-checkout customer ID [--settle INVOICE --title TITLE [--force]]

Prints a customer's ledger and held invoices, from the server's database (DATABASE_URL and DPI_ZONE).

  --settle INVOICE   A held invoice to settle. The customer's next sync delivers it
  --title TITLE      The ID of the title that it paid for
  --force            Allow a title that costs more than was paid, as after a coupon`;

export async function run(args: string[]): Promise<void> {
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: { settle: { type: 'string' }, title: { type: 'string' }, force: { type: 'boolean' } },
  });
  const [customerId] = positionals;
  const { settle: invoiceId, title: titleId, force } = values;
  if (!customerId || positionals.length > 1) throw new UsageError("Give one customer's ID.");
  if (!invoiceId !== !titleId) throw new UsageError('--settle and --title go together.');

  const project = loadProject();
  const { appId, dynamicProducts } = project.settings;
  const { databaseUrl, zone } = ledgerOptionsOf(project);
  const scope = { appId, zone, customerId };
  const database = await openDatabase(databaseUrl);
  try {
    const store = createSqlLedgerStore(database);
    let ledger = await store.read(scope);
    if (!ledger.revision) {
      throw new CommandError(
        `App ${appId} has no customer ${customerId} in ${zone}. Check DATABASE_URL and DPI_ZONE.`,
      );
    }
    if (invoiceId && titleId) {
      ledger = await store.update(scope, (latest) =>
        settle(latest, { invoiceId, titleId, force }, dynamicProducts),
      );
      console.log(`Settled ${invoiceId} as ${titleId}. The customer's next sync delivers it.\n`);
    }
    console.log(describeLedger(ledger, Date.now()));
  } finally {
    await database.close();
  }
}
