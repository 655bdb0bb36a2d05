import { type Context, Hono } from 'hono';
import { cors } from 'hono/cors';
import type * as v from 'valibot';
import { CheckoutError, toCheckoutError } from '../../../base/error.js';
import { createIdentify } from '../auth/identify.js';
import type { PlatformConfig } from '../config.js';
import { customerTag, errorFields } from '../log/fields.js';
import type { Metrics } from '../metrics.js';
import { clientAddress, createRateLimit } from './limits.js';
import { errorReply, jsonReply, StatusError, storeErrorReply } from './replies.js';

const LOGGED_ERRORS = 5;
/** Each may do all that those before it may. */
export const ROLES = ['read', 'support', 'admin'] as const;
export type Role = (typeof ROLES)[number];

/** A person or program on the seller's side. */
export interface Operator {
  name: string;
  role: Role;
}

/** One request, as a route sees it. */
export interface RouteRequest {
  c: Context;
  /** Checks a viewer's login and rate, and resolves to who is asking. */
  identify(claimed?: string): Promise<string>;
  /** Set on a route whose access is `operator`. */
  operator?: Operator;
  /** Whom it is about. The log has only a tag for them. */
  customerId?: string;
  /** What the route worked around, for the log. */
  errors: CheckoutError[];
  /** More fields for the log's line. */
  logged?: object;
}

export interface Route {
  /** Its name in the log and the metrics. */
  name: string;
  method: 'GET' | 'POST' | 'ALL';
  path: string;
  /**
   * - `public`: anybody, with no limit.
   * - `viewer`: a TV. It is limited by address and answers preflights. The route calls `identify`.
   * - `operator`: a key with `role`. It has no limit, and answers no preflight.
   * - `store`: the route checks the store's signature. It has no limit, as a store has few addresses.
   */
  access: 'public' | 'viewer' | 'operator' | 'store';
  /** `admin` unless set. */
  role?: Role;
  /** Moves with the operator's routes though it is public, as the console's page does. */
  forOperators?: boolean;
  /** For a route that a machine polls: only a failure is logged, under this message. */
  failureMessage?: string;
  /** Its entry in OpenAPI. */
  docs?: RouteDocs;
  /** An object is sent as JSON, and nothing as a bare 200. */
  answer(request: RouteRequest): Promise<Response | object | undefined>;
  /** Replaces the usual reply to an error. */
  answerError?(error: CheckoutError): Response;
}

export interface RouteDocs {
  operationId: string;
  summary: string;
  input?: v.GenericSchema;
  /** Plain text unless set. */
  output?: v.GenericSchema;
  /** Whether a viewer's route takes a token. With `samsung-uid`, a TV that names its customer sends none. */
  token?: 'optional' | 'required';
}

/** Resolves to nothing if the request carries no credential that it knows. */
export type Authenticate = (c: Context) => Promise<Operator | undefined>;

/** Chromium keeps a preflight's answer for two hours at most. */
const preflight = cors({
  allowMethods: ['GET', 'POST'],
  allowHeaders: ['Authorization', 'Content-Type'],
  maxAge: 7200,
});

export function isForOperators({ access, forOperators }: Route): boolean {
  return access === 'operator' || !!forOperators;
}

export function requireRole({ role }: Operator, needed: Role): void {
  if (ROLES.indexOf(role) >= ROLES.indexOf(needed)) return;
  throw new StatusError(403, 'unauthorized', `This needs a key with the ${needed} role.`);
}

async function operatorOf(c: Context, role: Role, authenticators: Authenticate[]): Promise<Operator> {
  for (const authenticate of authenticators) {
    const operator = await authenticate(c);
    if (!operator) continue;
    requireRole(operator, role);
    return operator;
  }
  throw new CheckoutError(
    'unauthorized',
    "This route needs the ADMIN_KEY, or an operator's key, as a bearer token.",
  );
}

/**
 * Makes apps of routes, and gives each route its limits, its error reply, its line in the log and its count.
 * It uses no middleware, so that nothing of it touches the routes of a service that mounts ours.
 */
export function createRouter(
  config: PlatformConfig,
  metrics: Metrics,
  authenticators: Authenticate[],
  hasOperators: () => Promise<boolean>,
): (routes: Route[]) => Hono {
  const { logger, now, trustedProxies } = config;
  const identifyCustomer = createIdentify(config, metrics);
  const countAddress = createRateLimit(config.addressRateLimit, now);
  const countCustomer = createRateLimit(config.customerRateLimit, now);

  async function answer(route: Route, request: RouteRequest): Promise<Response> {
    const { access, role = 'admin' } = route;
    try {
      const address = access === 'viewer' && clientAddress(request.c, trustedProxies);
      if (address) countAddress(address);
      if (access === 'operator') request.operator = await operatorOf(request.c, role, authenticators);
      const reply = (await route.answer(request)) ?? new Response(null);
      return reply instanceof Response ? reply : jsonReply(reply);
    } catch (cause) {
      const error = toCheckoutError(cause);
      request.errors.unshift(error);
      return (route.answerError ?? (access === 'store' ? storeErrorReply : errorReply))(error);
    }
  }

  function log({ name, failureMessage }: Route, request: RouteRequest, status: number, ms: number): void {
    const { customerId, operator, errors, logged } = request;
    if (failureMessage && !errors.length) return;
    const line = {
      route: name,
      status,
      ms: Math.round(ms),
      customer: customerId && customerTag(customerId),
      operator: operator?.name,
      ...logged,
      errors: errors[0] && errors.slice(0, LOGGED_ERRORS).map((error) => errorFields(error, customerId)),
    };
    const level = errors.length ? 'warn' : 'info';
    logger[status >= 500 ? 'error' : level](line, failureMessage ?? 'request');
  }

  async function handle(route: Route, c: Context): Promise<Response> {
    const started = performance.now();
    async function identify(claimed?: string): Promise<string> {
      request.customerId = await identifyCustomer(c.req.header('Authorization'), claimed);
      // Counted only after the login, so that nobody can use up another's requests.
      countCustomer(request.customerId);
      return request.customerId;
    }
    const request: RouteRequest = { c, identify, errors: [] };
    const reply = await answer(route, request);
    // A file:// page has no origin to list. These routes read no cookie, so another site gains nothing.
    if (route.access !== 'store' && !isForOperators(route))
      reply.headers.set('Access-Control-Allow-Origin', '*');
    const ms = performance.now() - started;
    metrics.onRequest(route.name, reply.status, ms);
    log(route, request, reply.status, ms);
    return reply;
  }

  return (routes) => {
    const app = new Hono();
    for (const route of routes) {
      if (route.access === 'viewer') app.options(route.path, preflight);
      app.on(route.method, route.path, async (c, next) =>
        isForOperators(route) && !(await hasOperators()) ? next() : handle(route, c),
      );
    }
    return app;
  };
}
