import { CheckoutError } from '../../base/error.js';
import { scopeColumn } from '../ledger/scope.js';
import { lockLedger } from '../ledger/update.js';
import { queueOf } from '../scheduler/jobs.js';
import type { Services } from '../services.js';
import { listEvents, readEvent, receiversOf, scheduleDelivery } from './store.js';
import type { EventDb } from './tables.js';
import type { EventReceiver, StoredEvent } from './types.js';

const EVENTS_AT_ONCE = 500;

function sendAgain(services: Services, event: StoredEvent, receivers: EventReceiver[]): Promise<void> {
  const { config, database, scheduler, scopeOf } = services;
  const scope = scopeOf(event.data.customerId);
  return database.transact(async (trx: EventDb) => {
    // Under the ledger's lock, so that an erasure leaves no job behind.
    await lockLedger(trx, scope);
    if (!(await readEvent(trx, event.id))) return;
    for (const to of receivers) await scheduleDelivery(trx, scheduler, to, event, config.now());
  }, scopeColumn(scope));
}

/** Sends an event to every receiver, whether or not it has had it, for another three days. */
export async function resendEvent(services: Services, id: string): Promise<void> {
  const { config, database } = services;
  const queue = queueOf(config);
  const [event] = await database.query((db: EventDb) => listEvents(db, queue, { id }));
  if (!event)
    throw new CheckoutError('invalid-argument', `There is no event with that ID in ${config.zone}.`);
  const receivers = await database.query((db: EventDb) => receiversOf(db, queue));
  if (!receivers.length) {
    throw new CheckoutError('invalid-settings', 'No server has been started with WEBHOOK_URL or onEvent.');
  }
  await sendAgain(services, event, receivers);
}

/** Sends each failed event to the receivers that did not take it. Resolves to how many there were. */
export async function resendFailedEvents(services: Services): Promise<number> {
  const { config, database } = services;
  const filter = { status: 'failed', limit: EVENTS_AT_ONCE } as const;
  let count = 0;
  for (;;) {
    const events = await database.query((db: EventDb) => listEvents(db, queueOf(config), filter));
    for (const event of events.reverse()) {
      const failed = event.unsent.filter(({ status }) => status === 'failed').map(({ to }) => to);
      await sendAgain(services, event, failed);
    }
    count += events.length;
    if (events.length < EVENTS_AT_ONCE) return count;
  }
}
