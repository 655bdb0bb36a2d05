import * as v from 'valibot';
import { isName } from '../../checkout/ledger/balances.js';
import { isPlaceholderId } from '../../checkout/ledger/customer-id.js';
import { COUNTRY_CODE } from '../../settings/fields.js';

// The fields that requests share. Each message says what is expected, and completes "FIELD must be …".

const NAME = 'text of 1 to 200 characters, with no control characters';
const COUNTRY = 'a country code, such as "US"';
export const name = v.pipe(
  v.string(NAME),
  v.check(isName as (value: string) => boolean, NAME),
  v.description(NAME),
);
const REAL_ID = 'a real ID, and not a placeholder such as "undefined"';
/** A customer who is given something. What is already stored under a placeholder can still be read and moved. */
export const recipient = v.pipe(
  name,
  v.check((id) => !isPlaceholderId(id), REAL_ID),
);
export const country = v.pipe(v.string(COUNTRY), v.regex(COUNTRY_CODE, COUNTRY));
const WHOLE = 'a whole number above 0';
const TIME = 'milliseconds since 1970, or a time such as "2027-01-31T00:00:00Z"';
const COUNT = 'a whole number from 0 to 1000';
/** The latest time that a Date can hold. */
const MAX_TIME = 8.64e15;

export const text = v.pipe(v.string('text'), v.maxLength(2000, 'at most 2,000 characters'));
export const amount = v.pipe(
  v.number(WHOLE),
  v.integer(WHOLE),
  v.minValue(1, WHOLE),
  v.maxValue(Number.MAX_SAFE_INTEGER, WHOLE),
);
export const time = v.union(
  [
    v.pipe(v.number(), v.integer(TIME), v.minValue(1, TIME), v.maxValue(MAX_TIME, TIME)),
    v.pipe(
      v.string(),
      v.isoTimestamp(TIME),
      v.check((value) => Date.parse(value) > 0, TIME),
    ),
  ],
  TIME,
);
export const page = {
  limit: v.optional(v.pipe(v.number(COUNT), v.integer(COUNT), v.minValue(0, COUNT), v.maxValue(1000, COUNT))),
  offset: v.optional(v.number('a whole number of 0 or more')),
};
export const flag = v.boolean('true or false');

export function choice<const Choice extends string>(...choices: Choice[]): v.GenericSchema<Choice> {
  return v.picklist(choices, `one of ${choices.join(', ')}`);
}

export const NO_COUNTRY =
  'DPI needs a country, and the server has none for this customer. Give "country", such as "US".';
