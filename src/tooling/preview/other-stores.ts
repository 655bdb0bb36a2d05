import { Hono } from 'hono';
import type { Fields } from '../../base/fields.js';
import {
  PHONE_PATH,
  type PhonePurchase,
  WEB_PLANS_PATH,
  type WebPlansReport,
} from '../../sandbox/bridge/messages.js';
import type { GalaxySandbox } from '../../sandbox/notifications/galaxy-store.js';

/** Calls one of the server's operator routes, and throws its refusal. */
export async function postAsOperator(
  server: Hono,
  adminKey: string,
  path: string,
  body: object,
): Promise<Fields> {
  const headers = { Authorization: `Bearer ${adminKey}`, 'Content-Type': 'application/json' };
  const reply = await server.request(path, { method: 'POST', headers, body: JSON.stringify(body) });
  if (!reply.ok) throw new Error(`${path} answered HTTP ${reply.status}: ${await reply.text()}`);
  return reply.json();
}

/** Takes the panel's purchases on a phone and on the web to the server, as Samsung and the seller's back end would. */
export function otherStoreRoutes(galaxy: GalaxySandbox, server: Hono, adminKey: string): Hono {
  return new Hono()
    .post(PHONE_PATH, async (c) => {
      const { itemId, ...order } = await c.req.json<PhonePurchase>();
      const notification = order.cycle ? galaxy.subscribe(itemId, order) : galaxy.buy(itemId, order);
      const { ok } = await notification.send('', server.request);
      return c.json({}, ok ? 200 : 502);
    })
    .post(WEB_PLANS_PATH, async (c) => {
      const { customerId, plans } = await c.req.json<WebPlansReport>();
      const report = { customerId, store: 'web', version: Date.now(), plans };
      await postAsOperator(server, adminKey, '/v1/admin/outside-plans', report);
      return c.json({});
    });
}
