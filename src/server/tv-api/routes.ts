import { Hono } from 'hono';
import { cors } from 'hono/cors';
import { CheckoutError } from '../../base/error.js';
import type { Viewer } from '../../checkout/engine/ports.js';
import type { Requests } from '../../checkout/engine/wire.js';
import type { ServerConfig } from '../config.js';
import { parseBody, readText } from '../http/body.js';
import type { RouteRequest } from '../http/endpoint.js';
import { toWire } from '../http/replies.js';
import type { Services } from '../services.js';
import { type Answer, createAnswers } from './answers.js';
import { callerSchema, REQUEST_SCHEMAS } from './schemas.js';

/** The longest that Chromium keeps a preflight's answer. */
const PREFLIGHT_SECONDS = 7200;

export const preflight = cors({
  allowMethods: ['GET', 'POST'],
  allowHeaders: ['Authorization', 'Content-Type'],
  maxAge: PREFLIGHT_SECONDS,
});

/** A TV of another app or zone would pay where this server never looks. */
function viewerOf(body: string, { appId, zone }: ServerConfig): Viewer {
  const caller = parseBody(callerSchema, body);
  if (caller.appId !== appId) {
    throw new CheckoutError(
      'invalid-settings',
      `This server sells for app ${appId}. Check appId and serverUrl.`,
    );
  }
  if (caller.zone !== zone) {
    throw new CheckoutError(
      'wrong-zone',
      `This TV is in Samsung's ${caller.zone} zone, and the server in ${zone}. Use a server with DPI_ZONE=${caller.zone}.`,
    );
  }
  return { zone, country: caller.country, customerId: caller.customerId };
}

function onWire(answer: Answer, { errors }: RouteRequest): object {
  const { error, problems } = answer;
  errors.push(...(error ? [error] : []), ...(problems ?? []));
  return { ...answer, error: error && toWire(error), problems: problems?.map(toWire) };
}

/** The `Backend` port over HTTP. */
export function tvRoutes(services: Services): Hono {
  const { config, endpoint, catalogs } = services;
  const answers = createAnswers(services);
  const app = new Hono();

  function route(
    call: string,
    answer: (viewer: Viewer, body: string, request: RouteRequest) => Promise<Answer>,
  ): void {
    const handler = endpoint(call, async (request) => {
      const body = await readText(request.c);
      return onWire(await answer(viewerOf(body, config), body, request), request);
    });
    app.options(`/v1/${call}`, preflight).post(`/v1/${call}`, handler);
  }

  function customerRoute<Call extends keyof Requests>(call: Call): void {
    route(call, async (viewer, body, { identify }) => {
      const customerId = await identify(viewer.customerId);
      return answers[call]({ ...viewer, customerId }, parseBody(REQUEST_SCHEMAS[call], body));
    });
  }

  // Viewers browse before they sign in.
  route('catalog', ({ country }) => catalogs.of(country));
  for (const call of Object.keys(answers)) customerRoute(call as keyof Requests);
  return app;
}
