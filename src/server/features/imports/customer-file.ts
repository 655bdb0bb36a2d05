/** Reads a list of customers from a CSV file, as spreadsheets save one. */
import { createReadStream } from 'node:fs';
import { open, stat } from 'node:fs/promises';
import { pipeline } from 'node:stream';
import { CsvError, type Info, type Options, parse } from 'csv-parse';
import { parse as parseText } from 'csv-parse/sync';
import { CheckoutError, describe } from '../../../base/error.js';
import { isName } from '../../../checkout/ledger/balances.js';
import { isPlaceholderId } from '../../../checkout/ledger/customer-id.js';
import { encodingOf } from '../../../settings/text-file.js';

export const MAX_FILE_MEGABYTES = 100;
/** The header must be in this much of the file. */
const START_BYTES = 65_536;
const DELIMITERS = [',', ';', '\t', '|'];
/** Headings in lower case with letters only, the most certain first. */
const ID_HEADINGS = ['customerid', 'ordercustomid', 'customid', 'userid', 'uid', 'id', 'customer', 'user'];
const COUNTRY_HEADINGS = ['countrycode', 'country'];
/** What a spreadsheet makes of a number: 1.23457E+14, 1,234,567 and 123.00, or an error such as #VALUE!. */
const REWRITTEN =
  /^(\d([.,]\d+)?E[+-]\d+|\d{1,3}([.,'\s]\d{3})+([.,]\d+)?|\d+[.,]0+|#+|#N\/A|#[A-Z/0]+[!?])$/i;
const CSV: Options = {
  record_delimiter: ['\r\n', '\n', '\r'],
  relax_column_count: true,
  relax_quotes: true,
  ltrim: true,
  max_record_size: 1_000_000,
};

/** `row` counts from 1 at the top of the file, as a spreadsheet does. */
export type CustomerRow = { row: number; customerId: string } & (
  | { country: string; problem?: undefined }
  | { problem: string }
);

interface Layout {
  delimiter: string;
  headerRow: number;
  columns: number;
  id: number;
  country: number;
}

const regionNames = new Intl.DisplayNames('en', { type: 'region', fallback: 'none' });
const knownCountries = new Map<string, boolean>();

/** Intl also names UK, EU and other codes that are not ISO's for a country, and that DPI would not know. */
function isCountry(code: string): boolean {
  if (!/^[A-Z]{2}$/.test(code)) return false;
  if (!knownCountries.has(code)) {
    const current = new Intl.Locale(`und-${code}`).region === code;
    knownCountries.set(code, current && !['EU', 'EZ', 'UN', 'ZZ'].includes(code) && !!regionNames.of(code));
  }
  return knownCountries.get(code) === true;
}

const heading = (cell: string): string => cell.toLowerCase().replace(/[^a-z]/g, '');
const isBlank = (cells: string[]): boolean => cells.every((cell) => !cell.trim());

function fileError(file: string, problem: string): CheckoutError {
  return new CheckoutError('invalid-argument', `${file} ${problem}`);
}

function findLayout(file: string, start: string): Layout {
  function columnOf(headings: string[], names: string[]): number {
    const name = names.find((one) => headings.includes(one));
    if (name && headings.indexOf(name) !== headings.lastIndexOf(name)) {
      throw fileError(file, `has two columns named "${name}". Remove or rename one.`);
    }
    return name ? headings.indexOf(name) : -1;
  }
  const tables = DELIMITERS.map((delimiter) => ({
    delimiter,
    rows: parseText(start, { ...CSV, delimiter, skip_records_with_error: true }),
  }));
  for (const { delimiter, rows } of tables) {
    for (const [index, cells] of rows.entries()) {
      const headings = cells.map(heading);
      const [id, country] = [columnOf(headings, ID_HEADINGS), columnOf(headings, COUNTRY_HEADINGS)];
      if (id >= 0 && country >= 0)
        return { delimiter, headerRow: index + 1, columns: cells.length, id, country };
    }
  }
  // With no header, only an ID and then a country cannot be mistaken.
  for (const { delimiter, rows } of tables) {
    const [, country = '', ...more] = rows.find((cells) => !isBlank(cells)) ?? [];
    if (isBlank(more) && isCountry(country.trim().toUpperCase())) {
      return { delimiter, headerRow: 0, columns: 2, id: 0, country: 1 };
    }
  }
  throw fileError(file, 'needs a header row with the columns "Customer ID" and "Country".');
}

function problemWith(customerId: string, country: string): string | undefined {
  if (!customerId) return 'It has no customer ID.';
  if (isPlaceholderId(customerId)) return 'The ID stands for a missing value.';
  if (REWRITTEN.test(customerId)) {
    return 'A spreadsheet has rewritten the ID as a number. Export it again with that column as text.';
  }
  if (customerId.startsWith("'"))
    return "The ID starts with a spreadsheet's mark for text. Remove the apostrophe.";
  if (customerId.includes('\uFFFD')) return 'The ID is not UTF-8 text. Save the file as UTF-8.';
  if (!isName(customerId))
    return 'The ID is over 200 characters, or has a line break or a control character.';
  if (isCountry(country)) return undefined;
  return country
    ? `The country ${JSON.stringify(country.slice(0, 40))} is not a two-letter ISO code, such as US or GB.`
    : 'It has no country.';
}

function readRow(cells: string[], row: number, layout: Layout): CustomerRow | undefined {
  // ="00123" is how an export keeps a spreadsheet from dropping the zeros.
  const cell = (index: number): string => (cells[index] ?? '').trim().replace(/^="(.*)"$/, '$1');
  const [customerId, country] = [cell(layout.id), cell(layout.country).toUpperCase()];
  const isHeaderAgain = COUNTRY_HEADINGS.includes(heading(country));
  if (row <= layout.headerRow || isBlank(cells) || isHeaderAgain) return undefined;
  const problem = isBlank(cells.slice(layout.columns))
    ? problemWith(customerId, country)
    : `It has more cells than the header. Put quotes around a value that holds ${JSON.stringify(layout.delimiter)}.`;
  return problem ? { row, customerId: customerId.slice(0, 200), problem } : { row, customerId, country };
}

async function readStart(file: string): Promise<Buffer> {
  const found = await stat(file).catch((cause) => {
    throw fileError(file, `cannot be read (${describe(cause)}).`);
  });
  if (!found.isFile()) throw fileError(file, 'is not a file.');
  if (found.size > MAX_FILE_MEGABYTES * 1e6) {
    throw fileError(file, `is over ${MAX_FILE_MEGABYTES} MB. Split it, and import each part.`);
  }
  const handle = await open(file);
  const { buffer, bytesRead } = await handle.read(Buffer.alloc(START_BYTES)).finally(() => handle.close());
  // The first bytes of .xlsx and .ods, and of .xls.
  if (['504b0304', 'd0cf11e0'].includes(buffer.toString('hex', 0, 4))) {
    throw fileError(file, 'is a workbook or an archive. Save the sheet as CSV.');
  }
  return buffer.subarray(0, bytesRead);
}

/** Gives each row that is not blank, a title or the header, without holding the file in memory. */
export async function* readCustomerFile(file: string): AsyncGenerator<CustomerRow> {
  const start = await readStart(file);
  const encoding = encodingOf(start);
  const layout = findLayout(file, new TextDecoder(encoding).decode(start));
  async function* decode(chunks: AsyncIterable<Buffer>): AsyncGenerator<string> {
    const decoder = new TextDecoder(encoding);
    for await (const chunk of chunks) yield decoder.decode(chunk, { stream: true });
    yield decoder.decode();
  }
  // A failure reaches the loop below, through the parser.
  const records = pipeline(
    createReadStream(file),
    decode,
    parse({ ...CSV, delimiter: layout.delimiter }),
    () => {},
  );
  let row = 0;
  try {
    for await (const cells of records) {
      const found = readRow(cells, ++row, layout);
      if (found) yield found;
    }
  } catch (cause) {
    if (!(cause instanceof CsvError)) throw cause;
    const { records: whole } = cause as CsvError & Info;
    throw fileError(file, `has a quote in row ${whole + 1} that is never closed. Mend it, and import again.`);
  }
}
