import { toCheckoutError } from '../../base/error.js';
import { withTimeout } from '../../base/timeout.js';
import { createQueues } from '../database/queues.js';
import { UnknownCustomer } from '../ledger/update.js';
import { backoff } from '../scheduler/backoff.js';
import { queueOf } from '../scheduler/jobs.js';
import type { JobHandler } from '../scheduler/types.js';
import { untilAborted } from '../scheduler/until-aborted.js';
import type { Services } from '../services.js';
import { addReceiver, type Delivery, readEvent } from './store.js';
import { type EventDb, EXPIRY_JOB } from './tables.js';
import type { EventReceiver } from './types.js';
import { type SendEvent, webhookSender } from './webhook.js';

const FIRST_RETRY_MS = 5000;
const LONGEST_RETRY_MS = 3_600_000;
const GIVE_UP_MS = 72 * 3_600_000;
const SENDS_AT_ONCE = 16;
const EXPIRIES_AT_ONCE = 8;

function deliveryHandler(
  { backgroundDatabase }: Services,
  name: string,
  send: SendEvent,
): JobHandler<Delivery> {
  // One customer's events go out in turn, so that they usually arrive in order.
  const inTurn = createQueues(toCheckoutError);
  return {
    atOnce: () => SENDS_AT_ONCE,
    run: ({ data: { id, customerId } }, signal) =>
      inTurn(customerId, async () => {
        signal.throwIfAborted();
        const event = await backgroundDatabase.query((db: EventDb) => readEvent(db, id));
        if (!event) return;
        const request = new AbortController();
        try {
          await withTimeout(name, untilAborted(send(event, request.signal), signal));
        } catch (error) {
          request.abort();
          throw error;
        }
      }),
    retryAt: ({ data, attempts }, now) =>
      now < data.since + GIVE_UP_MS ? now + backoff(attempts, FIRST_RETRY_MS, LONGEST_RETRY_MS) : undefined,
    customerOf: (delivery) => delivery.customerId,
  };
}

/** Any commit finds the entitlements that have ended, so an empty one will do. */
function expiryHandler({ storeWith, scopeOf }: Services): JobHandler<string> {
  const store = storeWith({ mustExist: true, background: true });
  return {
    atOnce: () => EXPIRIES_AT_ONCE,
    async run({ data: customerId }) {
      try {
        await store.update(scopeOf(customerId), () => ({}));
      } catch (error) {
        if (!(error instanceof UnknownCustomer)) throw error;
      }
    },
    retryAt: ({ attempts }, now) => now + backoff(attempts, FIRST_RETRY_MS, LONGEST_RETRY_MS),
    customerOf: (customerId) => customerId,
  };
}

/** Has this instance watch for ended entitlements, and send events to the receivers that it has. */
export async function handleEvents(services: Services): Promise<void> {
  const { config, database, scheduler } = services;
  const { webhookUrl, webhookSecret, onEvent } = config;
  async function sendTo(receiver: EventReceiver, name: string, send: SendEvent): Promise<void> {
    await database.transact((trx: EventDb) => addReceiver(trx, queueOf(config), receiver));
    scheduler.handle(receiver, deliveryHandler(services, name, send));
  }

  scheduler.handle(EXPIRY_JOB, expiryHandler(services));
  if (webhookUrl && webhookSecret) {
    await sendTo('webhook', 'The webhook', webhookSender(webhookUrl, webhookSecret, config.fetch));
  }
  if (onEvent) await sendTo('on-event', 'onEvent', async (event) => onEvent(event));
}
