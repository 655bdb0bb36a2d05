import * as v from 'valibot';

// Each message says what is expected, and completes "KEY must be ...".
// Patterns and unions also go into the JSON Schema, where a pattern can have no flags.

/** Control characters are invisible in an editor, and not allowed in config.xml. */
export function text(expected = 'text'): v.GenericSchema<string> {
  return v.pipe(
    v.string(expected),
    v.trim(),
    v.nonEmpty(expected),
    v.check((value) => /^(?:[\t\r\n]|\P{Cc})*$/u.test(value), 'free of control characters'),
  );
}

export function matching(pattern: RegExp, expected: string): v.GenericSchema<string> {
  return v.pipe(text(expected), v.regex(pattern, expected));
}

/** Digits are as good without quotes as with them. */
export function matchingTextOrNumber(pattern: RegExp, expected: string): v.GenericSchema<unknown, string> {
  const number = v.pipe(
    v.number(expected),
    v.check((value) => Math.abs(value) <= Number.MAX_SAFE_INTEGER && pattern.test(String(value)), expected),
    v.transform(String),
  );
  return v.union([matching(pattern, expected), number], expected);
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

const ENTITLEMENT = 'the name of an entitlement, such as "premium"';
export const entitlements = v.union(
  [text(ENTITLEMENT), v.pipe(v.array(text(ENTITLEMENT)), v.nonEmpty('a list of at least one name'))],
  `${ENTITLEMENT}, or a list of names`,
);

const expandColour = (value: string): string => (value.length === 4 ? value.replace(/\w/g, '$&$&') : value);

/** Always read as `#rrggbb`. */
export const colour = v.pipe(
  matching(/^#([\da-fA-F]{3}){1,2}$/, 'a colour as "#rrggbb" or "#rgb"'),
  v.transform(expandColour),
);

export function isWebAddress(value: string): boolean {
  return /^https?:\/\//i.test(value) && URL.canParse(value);
}

const BASE_URL = 'an http:// or https:// address with no password, query or fragment';
export const baseUrl = v.pipe(
  text(BASE_URL),
  v.check((value) => isWebAddress(value) && !/^[^/]*\/\/[^/]*@|[?#]/.test(value), BASE_URL),
);

const WEB_ADDRESS = 'an http:// or https:// address with no password';
export const webAddress = v.pipe(
  text(WEB_ADDRESS),
  v.check((value) => isWebAddress(value) && !/^[^/]*\/\/[^/]*@/.test(value), WEB_ADDRESS),
);

export const itemIds = v.array(
  matchingTextOrNumber(/./, 'an ItemID'),
  'a list of ItemIDs, such as ["coins_100"]',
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

/** A map whose keys have several spellings, such as "de" and "DE". Two spellings of one key are a mistake. */
export function mapByCode<T>(
  key: v.GenericSchema<string>,
  respell: (key: string) => string,
  value: v.GenericSchema<unknown, T>,
  expected: string,
): v.GenericSchema<unknown, Record<string, T>> {
  return v.pipe(
    mapOf(key, value, expected),
    v.rawTransform(({ dataset, addIssue }) => {
      const respelled = new Map<string, T>();
      for (const [typed, entry] of Object.entries(dataset.value)) {
        const code = respell(typed);
        if (respelled.has(code)) addIssue({ message: `an object that has "${code}" once` });
        respelled.set(code, entry);
      }
      return Object.fromEntries(respelled);
    }),
  );
}

export const price = matchingTextOrNumber(
  /^\d+(\.\d+)?$/,
  'a price with a full stop and no symbol, such as "4.99"',
);

export const COUNTRY_CODE = /^[A-Z]{2}$/;

export function byCountry<T>(
  value: v.GenericSchema<unknown, T>,
): v.GenericSchema<unknown, Record<string, T>> {
  const country = matching(/^[A-Za-z]{2}$/, 'under a country code, such as "DE"');
  return mapByCode(country, (code) => code.toUpperCase(), value, 'an object of prices by country');
}

/** Adds what an editor shows beside the key. */
export function described<T extends v.GenericSchema>(description: string, schema: T): T {
  return v.pipe(schema, v.description(description)) as unknown as T;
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
