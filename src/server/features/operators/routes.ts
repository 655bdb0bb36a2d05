import { asText, parseFields } from '../../../base/fields.js';
import type { AnyOperation, ServerContext } from '../../core/feature.js';
import { inputOf, operationsOf, routeName } from '../../core/operations.js';
import { readText } from '../../platform/http/body.js';
import { StatusError } from '../../platform/http/replies.js';
import { type Operator, ROLES, type Route } from '../../platform/http/routes.js';
import type { Credentials } from './credentials.js';
import type { ConsoleSession } from './types.js';

const METRICS_TYPE = 'text/plain; version=0.0.4; charset=utf-8';

/** No cookie is set or read: the page sends its token as a header, which another site cannot make a browser do. */
function sessionRoutes(context: ServerContext, credentials: Credentials): Route[] {
  const post = (name: string, answer: Route['answer']): Route => ({
    name,
    method: 'POST',
    path: `/${name}`,
    access: 'public',
    forOperators: true,
    answer,
  });
  return [
    post('console/sign-in', async (request): Promise<ConsoleSession> => {
      const session = await credentials.signIn(request.c);
      request.operator = session;
      const allowed = [...operationsOf(context)].filter(
        ([, { role }]) => ROLES.indexOf(role) <= ROLES.indexOf(session.role),
      );
      return { ...session, operations: allowed.map(([name]) => name), zone: context.config.zone };
    }),
    post('console/sign-out', ({ c }) => credentials.signOut(c).then(() => ({}))),
    post('console/link', async ({ c }) => ({ ticket: await credentials.newTicket(c) })),
  ];
}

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

export function operatorRoutes(context: ServerContext, credentials: Credentials): Route[] {
  const operations = [...operationsOf(context)];
  const known = `POST to /v1/admin/ and one of: ${operations.map(([name]) => routeName(name)).join(', ')}.`;
  return [
    ...sessionRoutes(context, credentials),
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
