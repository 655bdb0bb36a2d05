import { basename } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { MAX_FILE_MEGABYTES, readCustomerFile } from '../../server/features/imports/customer-file.js';
import {
  type ImportedCustomer,
  type ImportState,
  MAX_IMPORT_BATCH,
} from '../../server/features/imports/index.js';
import { loadProject } from '../../settings/project.js';
import { CommandError, UsageError } from '../../tooling/error.js';
import { COMMAND_ACTOR, withLedger } from '../open-ledger.js';

export const help = `Usage: tizen-checkout import FILE.csv [--dry-run] [--wait]

Loads customers who bought before you had the server. The file needs the columns "Customer ID" and "Country",
and may have up to ${MAX_FILE_MEGABYTES} MB. Each row is queued in the server's database (DATABASE_URL and DPI_ZONE), and
the running server reads their purchases from DPI, within REFRESH_RATE. What they already had makes no events.

Stop it and run it again as you like: it skips what is done, and tries again what DPI refused.
It exits with 1 if any row was not loaded.

  --dry-run    Say what would happen, and change nothing
  --wait       Stay until the server has read them all`;

const PROGRESS_EVERY_MS = 2000;
/** A batch of IDs in order writes to few pages of the database's indexes. To sort the whole file takes much memory. */
const SORTED_AT_ONCE = 20_000;

type Invoke = <Result>(operation: string, request: object) => Promise<Result>;

interface Row {
  row: number;
  customerId: string;
  country: string;
}

interface Outcome {
  counts: Record<ImportedCustomer['state'] | 'repeated', number>;
  notLoaded: { row: number; customerId: string; problem: string }[];
}

/** Sends the file's rows to the `import` operation in batches, and counts how each stood. */
async function sendRows(file: string, invoke: Invoke, dryRun: boolean): Promise<Outcome> {
  const { counts, notLoaded }: Outcome = {
    counts: { new: 0, waiting: 0, loaded: 0, empty: 0, failed: 0, repeated: 0 },
    notLoaded: [],
  };
  const seen = new Set<string>();
  const unsent: Row[] = [];
  let shownAt = performance.now();

  async function send(batch: Row[]): Promise<void> {
    const customers = batch.map(({ customerId, country }) => ({ customerId, country }));
    const request = { customers, dryRun, reason: `From ${basename(file)}` };
    const answer = await invoke<{ customers: ImportedCustomer[] }>('import', request);
    for (const [index, { row, customerId, country }] of batch.entries()) {
      const { state } = answer.customers[index] as ImportedCustomer;
      counts[state]++;
      if (state === 'empty') {
        notLoaded.push({ row, customerId, problem: `DPI lists no purchase for this ID in ${country}.` });
      } else if (state === 'failed') {
        const problem = `DPI refused to list this customer in ${country}. The server's log has its answer.`;
        notLoaded.push({ row, customerId, problem: dryRun ? problem : `${problem} It is queued again.` });
      }
    }
    if (performance.now() - shownAt < PROGRESS_EVERY_MS) return;
    shownAt = performance.now();
    console.error(`${seen.size - unsent.length} rows so far`);
  }

  async function sendUnsent(): Promise<void> {
    unsent.sort((a, b) => Number(a.customerId > b.customerId) - Number(a.customerId < b.customerId));
    while (unsent.length) await send(unsent.splice(0, MAX_IMPORT_BATCH));
  }

  for await (const found of readCustomerFile(file)) {
    if (found.problem !== undefined) notLoaded.push(found);
    else if (seen.has(found.country + found.customerId)) counts.repeated++;
    else {
      seen.add(found.country + found.customerId);
      if (unsent.push(found) === SORTED_AT_ONCE) await sendUnsent();
    }
  }
  await sendUnsent();
  if (!seen.size && !notLoaded.length) throw new CommandError(`${file} has no rows under its header.`);
  return { counts, notLoaded: notLoaded.sort((a, b) => a.row - b.row) };
}

async function waitForReads(invoke: Invoke): Promise<void> {
  for (let shown = 0; ; await sleep(PROGRESS_EVERY_MS)) {
    const { waiting } = await invoke<Record<ImportState, number>>('importProgress', {});
    if (!waiting) return;
    if (waiting !== shown) console.error(`${waiting} waiting for the running server to read DPI`);
    shown = waiting;
  }
}

function report({ counts, notLoaded }: Outcome, dryRun: boolean): void {
  const lines: [number, string][] = [
    [counts.new, dryRun ? 'would be queued' : 'queued'],
    [counts.waiting, 'queued earlier, and not read yet'],
    [counts.loaded, 'loaded'],
    [counts.repeated, 'skipped as a repeat of an earlier row'],
    [notLoaded.length, 'not loaded:'],
  ];
  for (const [count, words] of lines) if (count) console.log(`${count} ${words}`);
  for (const { row, customerId, problem } of notLoaded) {
    // The file's text must not steer the terminal.
    console.log(`  Row ${row}, ${JSON.stringify(customerId)}: ${problem}`.replace(/\p{Cc}/gu, '\ufffd'));
  }
  if (dryRun) console.log('\nThis was a dry run. Nothing was changed.');
  else if (counts.new + counts.waiting) {
    console.log(
      '\nThe running server now reads them from DPI. Run this again, or with --wait, to see the result.',
    );
  }
  if (notLoaded.length) process.exitCode = 1;
}

export async function run(args: string[]): Promise<void> {
  const options = { 'dry-run': { type: 'boolean' }, wait: { type: 'boolean' } } as const;
  const { values, positionals } = parseArgs({ args, allowPositionals: true, options });
  const { 'dry-run': dryRun = false, wait } = values;
  const [file] = positionals;
  if (!file || positionals.length > 1) throw new UsageError('Name one CSV file.');
  await withLedger(loadProject(), {}, async (context) => {
    const invoke: Invoke = (operation, request) => context.invoke(operation, request, COMMAND_ACTOR) as never;
    const outcome = await sendRows(file, invoke, dryRun);
    if (!wait || dryRun) return report(outcome, dryRun);
    await waitForReads(invoke);
    report(await sendRows(file, invoke, true), false);
  });
}
