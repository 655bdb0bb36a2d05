import type { Context, Handler } from 'hono';
import { type CheckoutError, toCheckoutError } from '../../base/error.js';
import { createIdentify } from '../auth/identify.js';
import type { ServerConfig } from '../config.js';
import { BodyTooLarge } from './body.js';
import { clientAddress } from './client-address.js';
import { customerTag, errorFields } from './log-fields.js';
import { createRateLimit } from './rate-limit.js';
import { errorReply, jsonReply } from './replies.js';

const LOGGED_ERRORS = 5;

/** One request, as a route sees it. */
export interface RouteRequest {
  c: Context;
  /** Checks the login and the customer's rate, and resolves to who is asking. */
  identify(claimed?: string): Promise<string>;
  /** What the route worked around, for the log. */
  errors: CheckoutError[];
}

/** Hears of each answered request. */
export type OnRequest = (request: { route: string; status: number; ms: number }) => void;

/** Gives a route its limits, its JSON reply or error, and its line in the log. */
export type Endpoint = (route: string, answer: (request: RouteRequest) => Promise<object>) => Handler;

/** It is no middleware, so that nothing of it touches the routes of a service that mounts ours. */
export function createEndpoint(config: ServerConfig, onRequest?: OnRequest): Endpoint {
  const { logger, now, trustedProxies } = config;
  const identifyCustomer = createIdentify(config);
  const countAddress = createRateLimit(config.addressRateLimit, now);
  const countCustomer = createRateLimit(config.customerRateLimit, now);

  return (route, answer) => async (c) => {
    const started = performance.now();
    const errors: CheckoutError[] = [];
    let customerId: string | undefined;
    async function identify(claimed?: string): Promise<string> {
      customerId = await identifyCustomer(c.req.header('Authorization'), claimed);
      // Counted only after the login, so that nobody can use up another's requests.
      countCustomer(customerId);
      return customerId;
    }

    let reply: Response;
    try {
      const address = clientAddress(c, trustedProxies);
      if (address) countAddress(address);
      reply = jsonReply(await answer({ c, identify, errors }));
    } catch (cause) {
      const error = toCheckoutError(cause);
      errors.unshift(error);
      reply = errorReply(error, error instanceof BodyTooLarge ? 413 : undefined);
    }

    const { status } = reply;
    const ms = performance.now() - started;
    onRequest?.({ route, status, ms });
    const line = {
      route,
      status,
      ms: Math.round(ms),
      customer: customerId && customerTag(customerId),
      errors: errors[0] && errors.slice(0, LOGGED_ERRORS).map((error) => errorFields(error, customerId)),
    };
    if (status >= 500) logger.error(line, 'request');
    else logger[errors.length ? 'warn' : 'info'](line, 'request');
    return reply;
  };
}
