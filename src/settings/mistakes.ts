import { closest, distance } from 'fastest-levenshtein';
import type { BaseIssue } from 'valibot';

const SECRET_KEY = /security.?key|secret|password|^(dpi.?|api.?)?key$/i;

function unknownKeyAdvice(key: string, known: string[]): string {
  if (SECRET_KEY.test(key)) {
    return 'is a secret, and does not belong in this file. Remove it, and set DPI_SECURITY_KEY in the environment or in .env.';
  }
  const lower = known.map((name) => name.toLowerCase());
  const near = closest(key.toLowerCase(), lower);
  return distance(key.toLowerCase(), near) <= Math.max(2, key.length / 3)
    ? `is not a setting. Did you mean "${known[lower.indexOf(near)]}"?`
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
  const keys = (issue.path ?? []).map((step) => step.key);
  const path = keys.map((key) => (typeof key === 'number' ? `[${key}]` : `.${key}`)).join('');
  const name = path ? `"${path.slice(1)}"` : 'The settings';
  if (issue.type === 'never') {
    return `${name} ${unknownKeyAdvice(String(keys.at(-1)), issue.message.split(', '))}`;
  }
  if (issue.input === undefined) return `${name} is missing. It must be ${issue.message}.`;
  const last = issue.path?.at(-1);
  const given = last?.origin === 'value' ? last.value : issue.input;
  return `${name} must be ${issue.message}${shown(given)}.`;
}
