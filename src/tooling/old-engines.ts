// What built code needs in order to run, and run well, on old TVs.

/** Tizen 4.0, on the TVs of 2018. */
export const OLDEST_ENGINE = 'chrome56';

/**
 * esbuild lowers an object spread to helpers that define one property at a time, which is slow. `Object.assign`
 * differs only for a getter in the literal, and for a key named `__proto__`, which `toRecord` is there to keep.
 */
export function withObjectAssign(code: string): string {
  return code.replace(/\b__spread(Values|Props)\(/g, 'Object.assign(');
}

const TYPEOF_FIRST = /\btypeof ([\w$.]+)( ?[!=]==? ?)"bigint"/g;
const TYPEOF_LAST = /"bigint"( ?[!=]==? ?)typeof ([\w$.]+)(?![\w$.[(?])/g;

/**
 * Chromium 64's optimiser crashes on `typeof x == "bigint"`, which React and Preact run for every child that
 * they draw. No other type has "i" as its second letter, and the text keeps its length for the source map.
 */
export function withoutBigintTest(code: string): string {
  return code.replace(TYPEOF_FIRST, '(typeof $1)[1]$2"i"').replace(TYPEOF_LAST, '"i"$1(typeof $2)[1]');
}
