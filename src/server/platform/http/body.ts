import type { HttpBindings } from '@hono/node-server';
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

function consumed(): CheckoutError {
  return new StatusError(
    500,
    'invalid-settings',
    "The request's body was read before it reached the checkout server. Mount that before express.json() and other body parsers.",
  );
}

/** The body, under any content type. One that was consumed must not pass for an empty one, which asks for everything. */
export async function readText(c: Context, maxSize = MAX_BODY_BYTES): Promise<string> {
  const wasRead =
    (c.env as Partial<HttpBindings> | undefined)?.incoming?.readableDidRead || c.req.raw.bodyUsed;
  let text: string;
  try {
    await bodyLimit({ maxSize, onError: () => Promise.reject(new BodyTooLarge(maxSize)) })(c, async () => {});
    text = await c.req.text();
  } catch (cause) {
    if (cause instanceof BodyTooLarge) throw cause;
    throw wasRead ? consumed() : new CheckoutError('invalid-argument', "The request's body broke off.");
  }
  if (!text && (Number(c.req.header('Content-Length')) > 0 || (wasRead && c.req.header('Transfer-Encoding'))))
    throw consumed();
  return text;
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
