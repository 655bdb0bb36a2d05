import { toJsonSchema } from '@valibot/to-json-schema';
import * as v from 'valibot';
import type { Requests } from '../../checkout/engine/wire.js';
import { OPERATION_NAMES, OPERATION_SCHEMAS, routeName } from '../admin/schemas.js';
import { callerSchema, REQUEST_SCHEMAS } from '../tv-api/schemas.js';
import {
  catalogReply,
  failure,
  holdings,
  OPERATION_REPLIES,
  statementReply,
  webhookBody,
} from './replies.js';

const TV_CALLS: Record<keyof Requests, string> = {
  sync: "Read a customer's invoices, and deliver what is paid for",
  order: 'Record an order before the payment sheet opens',
  payment: 'Report what the payment sheet said',
  spend: 'Take from a balance, once for each requestId',
  cancel: 'Stop a subscription from renewing',
  'carry-over': 'Offer the balances that a TV kept itself',
};

/** With `samsung-uid`, a TV sends no token. */
const AS_VIEWER = [{ viewerToken: [] }, {}];
const AS_OPERATOR = [{ adminKey: [] }];

function json(schema: v.GenericSchema): object {
  // A rule that is a function has no JSON Schema, and the server still applies it.
  const { $schema: _, ...converted } = toJsonSchema(schema, { target: 'draft-2020-12', errorMode: 'ignore' });
  return { 'application/json': { schema: converted } };
}

interface Route {
  operationId: string;
  summary: string;
  security: object[];
  request?: v.GenericSchema;
  reply: v.GenericSchema;
}

function operation({ request, reply, ...fields }: Route): object {
  return {
    ...fields,
    requestBody: request && { required: true, content: json(request) },
    responses: {
      200: { description: 'Success', content: json(reply) },
      default: { $ref: '#/components/responses/Failure' },
    },
  };
}

function probe(operationId: string, summary: string): object {
  return { get: operation({ operationId, summary, security: [], reply: v.object({ status: v.string() }) }) };
}

function tvPaths(): [string, object][] {
  return (Object.keys(TV_CALLS) as (keyof Requests)[]).map((call) => {
    const request = v.intersect([callerSchema, REQUEST_SCHEMAS[call]]);
    const route = { operationId: `tv-${call}`, summary: TV_CALLS[call], security: AS_VIEWER };
    return [`/v1/${call}`, { post: operation({ ...route, request, reply: statementReply }) }];
  });
}

function adminPaths(): [string, object][] {
  return OPERATION_NAMES.map((name) => {
    const [summary, reply] = OPERATION_REPLIES[name];
    const route = {
      operationId: name,
      summary,
      security: AS_OPERATOR,
      request: OPERATION_SCHEMAS[name],
      reply,
    };
    return [`/v1/admin/${routeName(name)}`, { post: operation(route) }];
  });
}

/** OpenAPI 3.1, made from the schemas that requests are checked with. Samsung's own calls are left out. */
export function openApiDocument(): object {
  const catalog = { operationId: 'tv-catalog', summary: 'The products on sale in a country', security: [] };
  const entitlements = { operationId: 'tv-entitlements', summary: "The bearer's entitlements and balances" };
  const metrics = {
    operationId: 'metrics',
    summary: 'Metrics for Prometheus',
    security: AS_OPERATOR,
    responses: { 200: { description: 'Success', content: { 'text/plain': { schema: { type: 'string' } } } } },
  };
  const event = {
    summary: 'A change to a purchase, signed as a Standard Webhook',
    requestBody: { required: true, content: json(webhookBody) },
    responses: { '2XX': { description: 'The event is taken. After any other answer it is sent again.' } },
  };
  return {
    openapi: '3.1.0',
    info: { title: 'tizen-checkout server', version: '1' },
    // Relative to this document, so that it holds wherever the server is mounted.
    servers: [{ url: '..' }],
    paths: {
      '/healthz': probe('health', 'Whether the database answers'),
      '/readyz': probe('readiness', 'Whether the database takes writes'),
      '/metrics': { get: metrics },
      '/v1/entitlements': {
        get: operation({ ...entitlements, security: [{ viewerToken: [] }], reply: holdings }),
      },
      '/v1/catalog': { post: operation({ ...catalog, request: callerSchema, reply: catalogReply }) },
      ...Object.fromEntries([...tvPaths(), ...adminPaths()]),
    },
    webhooks: { event: { post: event } },
    components: {
      responses: { Failure: { description: 'Why the call failed', content: json(failure) } },
      securitySchemes: {
        viewerToken: { type: 'http', scheme: 'bearer', description: "Your login's JWT, or the viewer's UID" },
        adminKey: { type: 'http', scheme: 'bearer', description: 'ADMIN_KEY' },
      },
    },
  };
}
