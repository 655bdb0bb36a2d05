import * as v from 'valibot';
import { MAX_LISTED_IDS, type Requests } from '../../checkout/engine/wire.js';
import { isName } from '../../checkout/ledger/balances.js';
import { COUNTRY_CODE } from '../../settings/fields.js';

const NAME = 'text of 1 to 200 characters, with no control characters';
const COUNTRY = 'a country code, such as "US"';
export const name = v.pipe(
  v.string(NAME),
  v.check(isName as (value: string) => boolean, NAME),
  v.description(NAME),
);
export const country = v.pipe(v.string(COUNTRY), v.regex(COUNTRY_CODE, COUNTRY));
/** DPI chose these, so whatever it lists must be taken back. They are only ever looked up. */
const invoiceId = v.string();
const invoiceIds = v.pipe(v.array(invoiceId), v.maxLength(MAX_LISTED_IDS));
const orderId = v.pipe(v.string(), v.regex(/^[\w.-]{1,50}$/));

export const callerSchema = v.object({
  appId: v.string(),
  zone: v.picklist(['PRD', 'DEV']),
  country,
  customerId: v.optional(v.string()),
});

export const REQUEST_SCHEMAS: { [Call in keyof Requests]: v.GenericSchema<unknown, Requests[Call]> } = {
  sync: v.object({ resting: v.optional(invoiceIds, []) }),
  order: v.object({ orderId, productId: name }),
  payment: v.object({
    orderId,
    outcome: v.picklist(['open', 'paid', 'failed', 'cancelled']),
    // Only a hint from the sheet, and no reason to lose the report.
    reportedInvoiceId: v.fallback(v.optional(name), undefined),
  }),
  spend: v.object({ balance: name, amount: v.number(), requestId: name }),
  cancel: v.object({ invoiceId }),
  'carry-over': v.object({
    invoiceIds,
    balances: v.array(v.tuple([v.string(), v.pipe(v.number(), v.safeInteger())])),
  }),
};
