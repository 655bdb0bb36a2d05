import { closest, distance } from 'fastest-levenshtein';
import type { BaseIssue } from 'valibot';

const SECRET_KEY = /security.?key|secret|password|^(dpi.?|api.?)?key$/i;

/** The known name of which this one looks like a misspelling. */
export function likelyMeant(typed: string, known: string[]): string | undefined {
  if (known.length === 0) return undefined;
  const lower = known.map((name) => name.toLowerCase());
  const near = closest(typed.toLowerCase(), lower);
  const isNear = distance(typed.toLowerCase(), near) <= Math.max(2, typed.length / 3);
  return isNear ? known[lower.indexOf(near)] : undefined;
}

/** Where a secret belongs, by the setting that it was written under. */
const SECRET_ADVICE = new Map([
  ['stripe', "set STRIPE_SECRET_KEY and STRIPE_WEBHOOK_SECRET in the server's environment"],
  ['signIn', 'make the client a public one: a TV cannot keep a secret'],
]);

function unknownKeyAdvice(keys: string[], known: string[]): string {
  const key = keys.at(-1) ?? '';
  if (SECRET_KEY.test(key)) {
    const advice = SECRET_ADVICE.get(keys[0] ?? '') ?? 'set DPI_SECURITY_KEY in the environment or in .env';
    return `is a secret, and does not belong in this file. Remove it, and ${advice}.`;
  }
  const meant = likelyMeant(key, known);
  return meant
    ? `is not a setting. Did you mean "${meant}"?`
    : `is not a setting. The settings here are ${known.join(', ')}.`;
}

/** Long text and addresses may hold a secret, so they are not repeated. */
function shown(value: unknown): string {
  if (Array.isArray(value)) return ', not a list';
  if (typeof value === 'object' && value !== null) return ', not an object';
  const json = JSON.stringify(value);
  return json.length > 30 || /[@?]/.test(json) ? '' : `, not ${json}`;
}

/** One sentence that names the key and what is expected of it. */
export function describeMistake(issue: BaseIssue<unknown>): string {
  // Where a value may take several forms, the one that it has says best what is wrong.
  const inner = issue.issues?.find(({ kind, path }) => kind !== 'schema' || path);
  if (inner) {
    const path = [...(issue.path ?? []), ...(inner.path ?? [])] as BaseIssue<unknown>['path'];
    return describeMistake({ ...inner, path });
  }
  const keys = (issue.path ?? []).map((step) => step.key);
  const path = keys.map((key) => (typeof key === 'number' ? `[${key}]` : `.${key}`)).join('');
  const name = path ? `"${path.slice(1)}"` : 'The settings';
  if (issue.type === 'never') {
    return `${name} ${unknownKeyAdvice(keys.map(String), issue.message.split(', '))}`;
  }
  if (issue.input === undefined) return `${name} is missing. It must be ${issue.message}.`;
  const last = issue.path?.at(-1);
  const given = last?.origin === 'value' ? last.value : issue.input;
  return `${name} must be ${issue.message}${issue.message.startsWith('an object that') ? '' : shown(given)}.`;
}
