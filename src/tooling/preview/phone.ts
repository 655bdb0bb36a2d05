import { Hono } from 'hono';
import { PHONE_PATH, type PhonePurchase } from '../../sandbox/bridge/messages.js';
import type { GalaxySandbox } from '../../sandbox/notifications/galaxy-store.js';

/** Takes the panel's purchase to the Galaxy Store, which notifies the server as Samsung would. */
export function phoneRoutes(galaxy: GalaxySandbox, server: Hono): Hono {
  return new Hono().post(PHONE_PATH, async (c) => {
    const { itemId, ...order } = await c.req.json<PhonePurchase>();
    const notification = order.cycle ? galaxy.subscribe(itemId, order) : galaxy.buy(itemId, order);
    const { ok } = await notification.send('', server.request);
    return c.json({}, ok ? 200 : 502);
  });
}
