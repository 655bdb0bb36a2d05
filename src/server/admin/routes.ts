import { createHash, timingSafeEqual } from 'node:crypto';
import { type Context, type Handler, Hono } from 'hono';
import { CheckoutError, toCheckoutError } from '../../base/error.js';
import { asText, parseFields } from '../../base/fields.js';
import { BodyTooLarge, readText } from '../http/body.js';
import { customerTag, errorFields } from '../http/log-fields.js';
import { errorReply, jsonReply } from '../http/replies.js';
import { UnknownCustomer } from '../ledger/update.js';
import type { Services } from '../services.js';
import { badRequest, OPERATION_NAMES, routeName } from './schemas.js';
import type { Operations } from './types.js';

const METRICS_TYPE = 'text/plain; version=0.0.4; charset=utf-8';

/** Hashes have one length, so comparing them shows nothing of the key's. */
const digest = (text: string): Buffer => createHash('sha256').update(text).digest();

function statusOf(error: CheckoutError): number | undefined {
  if (error instanceof BodyTooLarge) return 413;
  return error instanceof UnknownCustomer ? 404 : undefined;
}

/** The operator's routes and the metrics. They have no rate limit, and answer no browser's preflight. */
export function adminRoutes({ config, metrics }: Services, operations: Operations, adminKey: string): Hono {
  const expected = digest(adminKey);

  /** `about` tells the log whose request it is. */
  function withKey(
    route: string,
    answer: (c: Context, about: (customerId?: string) => void) => Promise<Response>,
  ): Handler {
    return async (c) => {
      const started = performance.now();
      let customerId: string | undefined;
      let error: CheckoutError | undefined;
      let reply: Response;
      try {
        const token = /^Bearer +(\S+)$/i.exec(c.req.header('Authorization') ?? '')?.[1] ?? '';
        if (!timingSafeEqual(digest(token), expected)) {
          throw new CheckoutError('unauthorized', 'This route needs the ADMIN_KEY as a bearer token.');
        }
        reply = await answer(c, (id) => {
          customerId = id;
        });
      } catch (cause) {
        error = toCheckoutError(cause);
        reply = errorReply(error, statusOf(error));
      }
      const { status } = reply;
      const ms = performance.now() - started;
      metrics.onRequest({ route, status, ms });
      const customer = customerId && customerTag(customerId);
      const line = {
        route,
        status,
        ms: Math.round(ms),
        customer,
        errors: error && [errorFields(error, customerId)],
      };
      if (status >= 500) config.logger.error(line, 'request');
      else config.logger[error ? 'warn' : 'info'](line, 'request');
      return reply;
    };
  }

  const app = new Hono();
  for (const name of OPERATION_NAMES) {
    const route = `admin/${routeName(name)}`;
    const operation = operations[name] as (request: unknown) => Promise<object>;
    const handler = withKey(route, async (c, about) => {
      const request = parseFields((await readText(c)) || '{}');
      about(asText(request?.customerId));
      return jsonReply(await operation(request ?? null));
    });
    app.post(`/v1/${route}`, handler);
  }
  const known = `POST to /v1/admin/ and one of: ${OPERATION_NAMES.map(routeName).join(', ')}.`;
  return app
    .all(
      '/v1/admin/:name',
      withKey('admin/unknown', async () => errorReply(badRequest(known), 404)),
    )
    .get(
      '/metrics',
      withKey(
        'metrics',
        async () => new Response(await metrics.read(), { headers: { 'Content-Type': METRICS_TYPE } }),
      ),
    );
}
