import {
  asFields,
  asFlag,
  asInteger,
  asList,
  asText,
  asTime,
  type Fields,
  parseFields,
} from '../../base/fields.js';
import { requireSignature } from '../../dpi/paging.js';
import { SUCCESS } from '../../dpi/reply.js';
import { type Finding, fail, note, ok, warn } from '../finding.js';
import type { Exchange } from './probe.js';

const CLAIM = "a subscription's SubsEndTime is the end of the paid cycle";
/** DPI may round either time to the end of a day. */
const TOLERANCE_MS = 24 * 60 * 60 * 1000;

interface Cycle {
  invoiceId: string;
  endsAt: number;
  nextCycleAt: number;
}

/** Only a subscription that will renew has a next cycle to compare with. */
function cycleOf(row: Fields): Cycle[] {
  const info = asFields(asList(row.SubscriptionInfo)[0]) ?? {};
  const endsAt = asTime(info.SubsEndTime);
  const nextCycleAt = asTime(info.NextCycleTime);
  const renews = asInteger(info.SubsStatus) === 0 && !asFlag(row.CancelStatus);
  return renews && endsAt && nextCycleAt
    ? [{ invoiceId: asText(row.InvoiceID) ?? '', endsAt, nextCycleAt }]
    : [];
}

function contradiction({ invoiceId, endsAt, nextCycleAt }: Cycle): Finding {
  const [ends, next] = [endsAt, nextCycleAt].map((time) => new Date(time).toISOString().slice(0, 10));
  const effect =
    endsAt > nextCycleAt
      ? 'A viewer who cancels may keep access, and be unable to subscribe again, until the first of these.'
      : 'A viewer who cancels may lose time that they have paid for.';
  return fail(
    `Contradicted: ${CLAIM}. Invoice ${invoiceId} ends on ${ends}, and its next cycle starts on ${next}. ` +
      `${effect} Do not sell subscriptions until this is understood.`,
  );
}

/** Compares `SubsEndTime` with `NextCycleTime` in the rows of a customer's purchase list. */
export function checkSubscriptionEnds(rows: Fields[]): Finding[] {
  const cycles = rows.flatMap(cycleOf);
  if (cycles.length === 0) {
    return [
      note(`Still to check: ${CLAIM}. Name a customer whose subscription is running, with --customer.`),
    ];
  }
  const wrong = cycles.filter(({ endsAt, nextCycleAt }) => Math.abs(endsAt - nextCycleAt) > TOLERANCE_MS);
  return wrong.length > 0 ? wrong.map(contradiction) : [ok(`Confirmed: ${CLAIM}.`)];
}

interface Page extends Exchange {
  fields: Fields;
  rows: Fields[];
}

interface Assumption {
  claim: string;
  /** The pages that can confirm or contradict it. */
  evidence: Page[];
  holds(page: Page): boolean;
  /** How much a contradiction matters, and what to do about it. */
  otherwise: [report: (text: string) => Finding, advice: string];
}

function pagesOf(exchanges: Exchange[]): Page[] {
  const pages = exchanges.map((exchange) => {
    const fields = parseFields(exchange.body) ?? {};
    const rows = asList(fields.ItemDetails ?? fields.InvoiceDetails).map((row) => asFields(row) ?? {});
    return { ...exchange, fields, rows };
  });
  return pages.filter(({ fields }) => asText(fields.CPStatus)?.trim() === SUCCESS);
}

function judge({ claim, evidence, holds, otherwise: [report, advice] }: Assumption): Finding {
  if (evidence.length === 0) return note(`Not shown by these replies: ${claim}.`);
  return evidence.every(holds) ? ok(`Confirmed: ${claim}.`) : report(`Contradicted: ${claim}. ${advice}`);
}

/** Holds what the client assumes of the protocol against real replies. */
export function checkAssumptions(exchanges: Exchange[], key: string, verifyCheckValues = true): Finding[] {
  const pages = pagesOf(exchanges);
  const filled = pages.filter(({ rows }) => rows.length > 0);
  const isSigned = ({ path, fields, rows }: Page): boolean => {
    try {
      requireSignature(path, key, fields, rows);
      return true;
    } catch {
      return false;
    }
  };
  const unsigned = (report: typeof fail, list: string): Assumption['otherwise'] =>
    verifyCheckValues
      ? [report, `The store will refuse ${list} until you set "verifyCheckValues": false.`]
      : [note, '"verifyCheckValues" is false, so the store accepts it.'];
  const assumptions: Assumption[] = [
    {
      claim: "a list's check value covers its status, result, count and item IDs",
      evidence: filled.filter(({ request }) => request.PageNumber === 1),
      holds: isSigned,
      otherwise: unsigned(fail, 'the list'),
    },
    {
      claim: "from page 2 on, the check value covers that page's own item IDs",
      evidence: filled.filter(({ request }) => request.PageNumber !== 1),
      holds: isSigned,
      otherwise: unsigned(fail, 'a list of over 100 products or purchases'),
    },
    {
      claim: 'CPResult says whether another page follows',
      evidence: filled,
      holds: ({ fields }) => /EOF|hasNext/i.test(asText(fields.CPResult) ?? ''),
      otherwise: [note, 'The store goes by TotalCount instead.'],
    },
    {
      claim: 'an empty list is signed like any other',
      evidence: pages.filter(({ rows }) => rows.length === 0),
      holds: isSigned,
      otherwise: [note, 'The store accepts it either way.'],
    },
    {
      claim: "replies give DPI's time in a Date header",
      evidence: pages,
      holds: ({ sentAt }) => sentAt !== undefined,
      otherwise: [warn, "The store must rely more on the TV's clock."],
    },
  ];
  const purchases = pages.filter(({ path }) => path === 'invoice/list').flatMap(({ rows }) => rows);
  return [
    ...assumptions.map(judge),
    ...checkSubscriptionEnds(purchases),
    note('Only a purchase can show what verify, apply and cancel answer.'),
  ];
}
