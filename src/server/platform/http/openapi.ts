import { toJsonSchema } from '@valibot/to-json-schema';
import type * as v from 'valibot';
import type { Route, RouteDocs } from './routes.js';

const WEBHOOK_HEADERS = {
  'webhook-id': "The event's ID, the same each time that it is sent",
  'webhook-timestamp': 'When it was sent, in seconds since 1970',
  'webhook-signature': 'A signature for each secret, with a space between them',
};

function json(schema: v.GenericSchema): object {
  // A rule that is a function has no JSON Schema, and the server still applies it.
  const { $schema: _, ...converted } = toJsonSchema(schema, { target: 'draft-2020-12', errorMode: 'ignore' });
  return { 'application/json': { schema: converted } };
}

function securityOf(access: Route['access'], token: RouteDocs['token']): object[] {
  if (access === 'operator') return [{ adminKey: [] }];
  if (!token) return [];
  return token === 'required' ? [{ viewerToken: [] }] : [{ viewerToken: [] }, {}];
}

function pathItem({ method, access, role }: Route, { input, output, token, ...named }: RouteDocs): object {
  const content = output ? json(output) : { 'text/plain': { schema: { type: 'string' } } };
  return {
    [method.toLowerCase()]: {
      ...named,
      description: role && `It needs the ${role} role.`,
      security: securityOf(access, token),
      requestBody: input && { required: true, content: json(input) },
      responses: {
        200: { description: 'Success', content },
        default: { $ref: '#/components/responses/Failure' },
      },
    },
  };
}

/** OpenAPI 3.1 for the routes that have `docs`. Replies are left open, since later releases may add fields. */
export function openApiDocument(
  routes: Route[],
  bodies: { failure: v.GenericSchema; event: v.GenericSchema },
): object {
  const event = {
    summary: 'A change to a purchase, signed as a Standard Webhook',
    parameters: Object.entries(WEBHOOK_HEADERS).map(([name, description]) => {
      return { name, description, in: 'header', required: true, schema: { type: 'string' } };
    }),
    requestBody: { required: true, content: json(bodies.event) },
    responses: { '2XX': { description: 'The event is taken. After any other answer it is sent again.' } },
  };
  return {
    openapi: '3.1.0',
    info: { title: 'tizen-checkout server', version: '1' },
    // Relative to this document, so that it holds wherever the server is mounted.
    servers: [{ url: '..' }],
    paths: Object.fromEntries(
      routes.flatMap((route) => (route.docs ? [[route.path, pathItem(route, route.docs)]] : [])),
    ),
    webhooks: { event: { post: event } },
    components: {
      responses: { Failure: { description: 'Why the call failed', content: json(bodies.failure) } },
      securitySchemes: {
        viewerToken: { type: 'http', scheme: 'bearer', description: "Your login's JWT, or the viewer's UID" },
        adminKey: { type: 'http', scheme: 'bearer', description: "ADMIN_KEY, or an operator's key" },
      },
    },
  };
}
