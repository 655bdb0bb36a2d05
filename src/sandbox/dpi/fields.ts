import type { Fields } from './call.js';
import { Refusal } from './codes.js';

/** Undefined for anything but a JSON object. */
export function parseObject(json: string): Fields | undefined {
  try {
    const value: unknown = JSON.parse(json);
    return value && typeof value === 'object' && !Array.isArray(value) ? (value as Fields) : undefined;
  } catch {
    return undefined;
  }
}

function parseForm(body: string): Fields | Refusal {
  if (body.includes(' ')) return new Refusal('request', 'a form body must not contain spaces');
  const fields: Fields = {};
  new URLSearchParams(body).forEach((value, name) => {
    fields[name] = value;
  });
  return fields;
}

/** Reads an HTTP request in either of the guide's content types. */
export function readHttpFields(headers: Headers, body: string): Fields | Refusal {
  if (!/application\/json|\*\/\*/i.test(headers.get('Accept') ?? '*/*')) {
    return new Refusal('request', 'Accept must allow application/json');
  }
  const type = headers.get('Content-Type')?.split(';')[0]?.trim().toLowerCase();
  if (type === 'application/x-www-form-urlencoded') return parseForm(body);
  if (type !== 'application/json') {
    return new Refusal(
      'request',
      'Content-Type must be application/json or application/x-www-form-urlencoded',
    );
  }
  return parseObject(body) ?? new Refusal('request', 'the body is not a JSON object');
}
