const TYPEOF_FIRST = /\btypeof ([\w$.]+)( ?[!=]==? ?)"bigint"/g;
const TYPEOF_LAST = /"bigint"( ?[!=]==? ?)typeof ([\w$.]+)(?![\w$.[(?])/g;

/**
 * Chromium 64's optimiser crashes on `typeof x == "bigint"`, which React and Preact run for every child that
 * they draw. No other type has "i" as its second letter, and the text keeps its length for the source map.
 */
export function withoutBigintTest(code: string): string {
  return code.replace(TYPEOF_FIRST, '(typeof $1)[1]$2"i"').replace(TYPEOF_LAST, '"i"$1(typeof $2)[1]');
}
