import type { Context } from 'hono';
import { bodyLimit } from 'hono/body-limit';
import * as v from 'valibot';
import { CheckoutError } from '../../../base/error.js';
import { parseFields } from '../../../base/fields.js';
import { StatusError } from './replies.js';

/** The largest honest request lists a thousand invoice IDs. */
const MAX_BODY_BYTES = 64 * 1024;

export class BodyTooLarge extends StatusError {
  constructor(maxSize: number) {
    super(413, 'invalid-argument', `The request's body is over ${maxSize} bytes.`);
  }
}

/** The body, under any content type. */
export async function readText(c: Context, maxSize = MAX_BODY_BYTES): Promise<string> {
  try {
    await bodyLimit({ maxSize, onError: () => Promise.reject(new BodyTooLarge(maxSize)) })(c, async () => {});
    return await c.req.text();
  } catch (cause) {
    if (cause instanceof BodyTooLarge) throw cause;
    throw new CheckoutError('invalid-argument', "The request's body broke off.");
  }
}

/** Keeps only the fields that the schema names. A mistake is named without its value, which may be a secret. */
export function parseBody<Body>(schema: v.GenericSchema<unknown, Body>, json: unknown): Body {
  const result = v.safeParse(schema, parseFields(json), { abortEarly: true });
  if (result.success) return result.output;
  const field = v.getDotPath(result.issues[0]);
  throw new CheckoutError(
    'invalid-argument',
    field ? `The request has no valid "${field}".` : 'The request must be a JSON object.',
  );
}
