import { asFields, asFlag, asInteger, asList, asText, asTime, type Fields } from '../../base/fields.js';
import { type Finding, fail, note, ok } from '../finding.js';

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
