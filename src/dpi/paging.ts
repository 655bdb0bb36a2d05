import { CheckoutError, toCheckoutError } from '../base/error.js';
import { asFields, asInteger, asList, asText, asTime, type Fields } from '../base/fields.js';
import { checkValue } from './check-value.js';
import { badResponse, readReply } from './reply.js';
import type { DpiPath, DpiReply, Listing } from './types.js';

export const PAGE_SIZE = 100;
/** 50,000 rows: far past any real list, and an end to one that has none. */
const MAX_PAGES = 500;

export interface PagedList<Row> {
  path: DpiPath;
  rowsField: string;
  fetchPage(pageNumber: number): Promise<DpiReply>;
  /** Absent when check values are not to be verified. */
  securityKey?: string;
  decode(row: Fields): Row;
  idOf(row: Row): string;
  /** Picks between two copies of a row. Without it, the later one stands. */
  merge?(earlier: Row, later: Row): Row;
  /** Hears the rows so far, after each page but the last. */
  onPage?(rows: Row[]): void;
}

export function requireSignature(path: DpiPath, securityKey: string, page: Fields, rows: Fields[]): void {
  const signed = [page.CPStatus, page.CPResult, page.TotalCount, ...rows.map((row) => row.ItemID)];
  if (asText(page.CheckValue)?.trim() === checkValue(securityKey, signed)) return;
  throw new CheckoutError(
    'bad-check-value',
    `The reply to ${path} has the wrong check value. Check the security key, or set "verifyCheckValues": false.`,
  );
}

/** `RemainTime` is `LimitEndTime` less DPI's own clock, which the viewer cannot set. */
function timeInRow(row: Fields): number | undefined {
  const endsAt = asTime(row.LimitEndTime);
  const remaining = asInteger(row.RemainTime) || 0;
  return endsAt && remaining > 0 ? endsAt - remaining * 1000 : undefined;
}

/** Reads every page. A fault in a page fails the list; a fault in a row leaves out that row alone. */
export async function readAllPages<Row>(list: PagedList<Row>): Promise<Listing<Row>> {
  const found = new Map<string, Row>();
  const problems = new Map<string, CheckoutError>();
  let time: number | undefined;
  let pagesWithNothingNew = 0;

  for (let pageNumber = 1; pageNumber <= MAX_PAGES; pageNumber++) {
    const reply = await list.fetchPage(pageNumber);
    const page = readReply(list.path, reply.body);
    const rows = asList(page[list.rowsField]).map((row) => asFields(row) || {});
    // An empty list gives and takes nothing, so it may be unsigned.
    if (rows.length && list.securityKey) requireSignature(list.path, list.securityKey, page, rows);

    const countBefore = found.size + problems.size;
    time = time || reply.sentAt;
    for (const fields of rows) {
      try {
        const row = list.decode(fields);
        const earlier = found.get(list.idOf(row));
        found.set(list.idOf(row), earlier && list.merge ? list.merge(earlier, row) : row);
        time = timeInRow(fields) || time;
      } catch (cause) {
        problems.set(JSON.stringify(fields), toCheckoutError(cause));
      }
    }

    const count = found.size + problems.size;
    const total = asInteger(page.TotalCount);
    const result = asText(page.CPResult) || '';
    // CPResult is optional; without one of its paging words, the count decides.
    const worded = /EOF|hasNext|Not Found/i.test(result);
    if (!worded && total === undefined && !rows.length) throw badResponse(list.path, 'holds no list');
    const hasNext = worded ? /hasNext\W*true/i.test(result) : rows.length > 0 && count < (total || 0);
    if (!hasNext) return { rows: Array.from(found.values()), problems: Array.from(problems.values()), time };

    // One page of repeats, or of rows past the total, can come of a list that changed as we read it.
    pagesWithNothingNew = count > countBefore ? 0 : pagesWithNothingNew + 1;
    if (pagesWithNothingNew > 1 || count > (total ?? count) + PAGE_SIZE) break;
    list.onPage?.(Array.from(found.values()));
  }
  throw new CheckoutError('too-many-pages', `The pages of ${list.path} never end. Try again later.`, {
    retryable: true,
  });
}
