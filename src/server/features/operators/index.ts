import { createHash, timingSafeEqual } from 'node:crypto';
import * as v from 'valibot';
import { asText, parseFields } from '../../../base/fields.js';
import { type AnyOperation, defineFeature, type ServerContext } from '../../core/feature.js';
import { inputOf, operationsOf, routeName } from '../../core/operations.js';
import { readText } from '../../platform/http/body.js';
import { StatusError } from '../../platform/http/replies.js';
import type { Operator, Route } from '../../platform/http/routes.js';

export interface OperatorOptions {
  /** Turns on `POST /v1/admin/…` and `GET /metrics`, which take it as a bearer token. At least 32 characters. */
  adminKey?: string;
}

const KEY_RULE = '32 or more ASCII characters with no space, such as `openssl rand -hex 32` prints';
const METRICS_TYPE = 'text/plain; version=0.0.4; charset=utf-8';

/** Hashes have one length, so comparing them shows nothing of the key's. */
const digest = (key: string): Buffer => createHash('sha256').update(key).digest();

function operationRoute(context: ServerContext, name: string, declared: AnyOperation): Route {
  const { summary, role, output } = declared;
  return {
    name: `admin/${routeName(name)}`,
    method: 'POST',
    path: `/v1/admin/${routeName(name)}`,
    access: 'operator',
    role,
    docs: { operationId: name, summary, input: inputOf(declared), output },
    async answer(request) {
      const fields = parseFields((await readText(request.c)) || '{}');
      request.customerId = asText(fields?.customerId);
      return context.invoke(name, fields, request.operator as Operator);
    },
  };
}

function routes(context: ServerContext): Route[] {
  const operations = [...operationsOf(context)];
  const known = `POST to /v1/admin/ and one of: ${operations.map(([name]) => routeName(name)).join(', ')}.`;
  return [
    ...operations.map(([name, declared]) => operationRoute(context, name, declared)),
    {
      name: 'admin/unknown',
      method: 'ALL',
      path: '/v1/admin/:name',
      access: 'operator',
      role: 'read',
      answer: () => Promise.reject(new StatusError(404, 'invalid-argument', known)),
    },
    {
      name: 'metrics',
      method: 'GET',
      path: '/metrics',
      access: 'operator',
      role: 'read',
      docs: { operationId: 'metrics', summary: 'Metrics for Prometheus' },
      answer: async () =>
        new Response(await context.metrics.read(), { headers: { 'Content-Type': METRICS_TYPE } }),
    },
  ];
}

export const operators = defineFeature<OperatorOptions>({
  options: {
    adminKey: {
      variable: 'ADMIN_KEY',
      schema: v.optional(v.pipe(v.string(KEY_RULE), v.regex(/^[!-~]{32,}$/, KEY_RULE))),
      secret: true,
    },
  },
  start: (context, { adminKey }) => ({
    routes: () => routes(context),
    hasOperators: async () => !!adminKey,
    async authenticate(c) {
      if (!adminKey) return undefined;
      const token = /^Bearer +(\S+)$/i.exec(c.req.header('Authorization') ?? '')?.[1] ?? '';
      return timingSafeEqual(digest(token), digest(adminKey))
        ? { name: 'ADMIN_KEY', role: 'admin' }
        : undefined;
    },
  }),
});
