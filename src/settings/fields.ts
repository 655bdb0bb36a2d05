import * as v from 'valibot';

// Each message says what is expected, and completes "KEY must be ...".

/** Control characters are invisible in an editor, and not allowed in config.xml. */
export function text(expected = 'text'): v.GenericSchema<string> {
  return v.pipe(
    v.string(expected),
    v.trim(),
    v.nonEmpty(expected),
    v.regex(/^(?:[\t\r\n]|\P{Cc})*$/u, 'free of control characters'),
  );
}

export function matching(pattern: RegExp, expected: string): v.GenericSchema<string> {
  return v.pipe(text(expected), v.regex(pattern, expected));
}

/** Digits are as good without quotes as with them. */
export function matchingTextOrNumber(pattern: RegExp, expected: string): v.GenericSchema<unknown, string> {
  const isExact = (value: unknown): boolean =>
    typeof value === 'number' && Math.abs(value) <= Number.MAX_SAFE_INTEGER;
  return v.pipe(
    v.unknown(),
    v.transform((value) => (isExact(value) ? String(value) : value)),
    matching(pattern, expected) as v.GenericSchema<unknown, string>,
  );
}

export function wholeNumber(least: number): v.GenericSchema<unknown, number> {
  const expected = `a whole number of ${least} or more`;
  return v.pipe(
    matchingTextOrNumber(/^\d{1,15}$/, expected),
    v.transform(Number),
    v.minValue(least, expected),
  );
}

export function oneOf<const T extends string>(...choices: T[]): v.GenericSchema<T> {
  return v.picklist(choices, choices.map((choice) => `"${choice}"`).join(' or '));
}

export const flag = v.boolean('true or false');

export function isWebAddress(value: string): boolean {
  return /^https?:\/\//i.test(value) && URL.canParse(value);
}

const BASE_URL = 'an http:// or https:// address with no password, query or fragment';
export const baseUrl = v.pipe(
  text(BASE_URL),
  v.check((value) => isWebAddress(value) && !/^[^/]*\/\/[^/]*@|[?#]/.test(value), BASE_URL),
);

function toAppPath(value: string): string {
  return value.replaceAll('\\', '/').replace(/^\.?\//, '');
}

function staysInside(path: string): boolean {
  return !path.includes(':') && path.split('/').every((part) => part !== '' && !part.startsWith('.'));
}

export function publicPath(example: string): v.GenericSchema<string> {
  const expected = `a path inside public/, such as "${example}"`;
  return v.pipe(text(expected), v.transform(toAppPath), v.check(staysInside, expected));
}

const IMAGE = 'a path inside public/, such as "art/coins.png", or an http(s) address';
export const image = v.pipe(
  text(IMAGE),
  v.transform((value) => (isWebAddress(value) ? value : toAppPath(value))),
  v.check((value) => isWebAddress(value) || staysInside(value), IMAGE),
);

/** Valibot takes a list for an object. */
function isObject(value: unknown): boolean {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function mapOf<T>(
  key: v.GenericSchema<string>,
  value: v.GenericSchema<unknown, T>,
  expected: string,
): v.GenericSchema<unknown, Record<string, T>> {
  return v.pipe(v.custom<Record<string, unknown>>(isObject, expected), v.record(key, value));
}

export const price = matchingTextOrNumber(
  /^\d+(\.\d+)?$/,
  'a price with a full stop and no symbol, such as "4.99"',
);

export const COUNTRY_CODE = /^[A-Z]{2}$/;

export function byCountry<T>(
  value: v.GenericSchema<unknown, T>,
): v.GenericSchema<unknown, Record<string, T>> {
  return mapOf(
    matching(COUNTRY_CODE, 'under a country code, such as "DE"'),
    value,
    'an object of prices by country',
  );
}

type Section<T extends v.ObjectEntries> = v.GenericSchema<
  unknown,
  v.InferOutput<v.ObjectSchema<T, undefined>>
>;

/** An object in which each unknown key is a mistake, whose message lists the known keys. */
export function section<T extends v.ObjectEntries>(entries: T): Section<T> {
  const expected = 'an object in { }';
  const known = Object.keys(entries);
  // A key that is present but undefined is judged by its own schema, which says what it should hold.
  const required = known.filter((key) => entries[key]?.type !== 'optional');
  const blanks = Object.fromEntries(required.map((key) => [key, undefined]));
  return v.pipe(
    v.custom<object>(isObject, expected),
    v.transform((value): unknown => ({ ...blanks, ...value })),
    v.objectWithRest(entries, v.never(known.join(', '))) as Section<T>,
  );
}
