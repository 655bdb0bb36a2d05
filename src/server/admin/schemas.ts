import * as v from 'valibot';
import { CheckoutError } from '../../base/error.js';
import { asFields } from '../../base/fields.js';
import { country, name } from '../tv-api/schemas.js';
import type { Operations, RequestOf } from './types.js';

// Each message says what is expected, and completes "FIELD must be ...".

const WHOLE = 'a whole number above 0';
const TIME = 'milliseconds since 1970, or a time such as "2027-01-31T00:00:00Z"';
const COUNT = 'a whole number from 0 to 1000';
/** The latest time that a Date can hold. */
const MAX_TIME = 8.64e15;

const text = v.string('text');
const amount = v.pipe(
  v.number(WHOLE),
  v.integer(WHOLE),
  v.minValue(1, WHOLE),
  v.maxValue(Number.MAX_SAFE_INTEGER, WHOLE),
);
const time = v.union(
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
const page = {
  limit: v.optional(v.pipe(v.number(COUNT), v.integer(COUNT), v.minValue(0, COUNT), v.maxValue(1000, COUNT))),
  offset: v.optional(v.number('a whole number of 0 or more')),
};
const customerId = name;

/** Strict, since a misspelt `endsAt` would give something away for good. */
const gift = v.strictObject({
  customerId,
  requestId: name,
  balance: v.optional(name),
  amount: v.optional(amount),
  entitlement: v.optional(name),
  endsAt: v.optional(time),
  note: v.optional(v.pipe(text, v.maxLength(2000, 'at most 2,000 characters'))),
  title: v.optional(name),
});

function choice<const Choice extends string>(...choices: Choice[]): v.GenericSchema<Choice> {
  return v.picklist(choices, `one of ${choices.join(', ')}`);
}

export const OPERATION_SCHEMAS: { [Name in keyof Operations]: v.GenericSchema<unknown, RequestOf<Name>> } = {
  customer: v.object({ customerId: v.optional(customerId), invoiceId: v.optional(text) }),
  entitlements: v.object({ customerId }),
  refresh: v.object({ customerId, country: v.optional(country) }),
  grant: gift,
  revoke: gift,
  spend: v.object({ customerId, balance: name, amount, requestId: name }),
  cancel: v.object({ customerId, invoiceId: text, country: v.optional(country) }),
  erase: v.object({ customerId }),
  events: v.object({
    customerId: v.optional(customerId),
    status: v.optional(choice('pending', 'failed')),
    ...page,
  }),
  resend: v.object({ eventId: v.optional(name), failed: v.optional(v.literal(true, 'true')) }),
  held: v.object(page),
  settle: v.object({
    customerId,
    invoiceId: text,
    titleId: text,
    force: v.optional(v.boolean('true or false')),
  }),
  galaxyEvents: v.object({
    outcome: v.optional(choice('applied', 'waiting', 'no-customer', 'refused', 'test', 'recorded')),
    purchaseId: v.optional(text),
    ...page,
  }),
  galaxyAssign: v.object({ eventId: name, customerId }),
  walletCards: v.object({ cardId: v.optional(text), refId: v.optional(text), ...page }),
};

export const OPERATION_NAMES = Object.keys(OPERATION_SCHEMAS) as (keyof Operations)[];

/** An operation's name in its route. */
export function routeName(operation: keyof Operations): string {
  return operation.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);
}

export function badRequest(message: string): CheckoutError {
  return new CheckoutError('invalid-argument', message);
}

/** A mistake is named without its value, which may be a secret. */
export function parseRequest<Name extends keyof Operations>(
  operation: Name,
  request: unknown,
): RequestOf<Name> {
  if (!asFields(request)) throw badRequest(`${routeName(operation)} takes a JSON object.`);
  const result = v.safeParse(OPERATION_SCHEMAS[operation], request, { abortEarly: true });
  if (result.success) return result.output;
  const [issue] = result.issues;
  const field = `"${v.getDotPath(issue)}"`;
  if (issue.expected === 'never') throw badRequest(`${routeName(operation)} takes no ${field}.`);
  throw badRequest(issue.input === undefined ? `${field} is missing.` : `${field} must be ${issue.message}.`);
}
