import { type Context, Hono } from 'hono';
import { withTimeout } from '../../base/timeout.js';
import { BodyTooLarge, readText } from '../http/body.js';
import { callHook } from '../notifications/hook.js';
import { receiver, refusal } from '../notifications/receiver.js';
import type { WithKey } from '../notifications/settings.js';
import type { Services } from '../services.js';
import { createConfirmations } from './confirmations.js';
import { assignCustomer, storeEvent } from './events.js';
import { listEvents } from './list-events.js';
import type { GalaxyDb } from './tables.js';
import { verifyToken } from './token.js';
import type { GalaxyStore, GalaxyStoreOptions } from './types.js';
import { createWriter } from './writer.js';

/** Enough for a usual confirmation, which matters on a host that runs us only during requests. */
const CONFIRMATION_WAIT_MS = 2000;

/** Receives the Galaxy Store's Instant Server Notifications. */
export function createGalaxyStore(
  services: Services,
  options: WithKey<GalaxyStoreOptions>,
): { routes: Hono; reads: GalaxyStore; stop(): Promise<void> } {
  const { config, database } = services;
  const { logger, now } = config;
  const writer = createWriter(services, options);
  const confirmations = createConfirmations(services, options, writer);

  async function receive(c: Context): Promise<void> {
    const body = await readText(c).catch((error) =>
      Promise.reject(error instanceof BodyTooLarge ? refusal('too large') : error),
    );
    const claims = await verifyToken(body, options, now());
    const { event, due } = await storeEvent(writer, claims, now());
    if (event) callHook(logger, options.onEvent, event);
    await withTimeout('Confirming', confirmations.confirmNow(due), CONFIRMATION_WAIT_MS).catch(() => {});
  }

  return {
    routes: new Hono().post('/iap/isn', receiver('galaxy-store', logger, receive)),
    reads: {
      events: (filter = {}) => database.query((db: GalaxyDb) => listEvents(db, writer.store, filter)),
      assignCustomer: (eventId, customerId) => assignCustomer(writer, eventId, customerId),
    },
    stop: confirmations.stop,
  };
}
