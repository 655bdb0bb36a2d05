import { Webhook } from 'standardwebhooks';
import { CheckoutError } from '../../../base/error.js';
import { badStatus, unreachable } from '../../../base/http.js';
import { withTimeout } from '../../../base/timeout.js';
import { tenantKey } from '../../platform/database/keys.js';
import { type JobHandler, retryWithinTheHour } from '../../platform/jobs/scheduler.js';
import { createTurns, untilAborted } from '../../platform/waiting.js';
import type { ServerContext } from '../feature.js';
import { scopeColumn } from '../ledger/tables.js';
import { type Call, lockLedger } from '../ledger/update.js';
import { type Delivery, deliveryJob, listEvents, readEvent, receiversOf } from './store.js';
import type { EventDb } from './tables.js';
import type { CheckoutEvent, EventReceiver, StoredEvent } from './types.js';

const CALL = 'The webhook';
/** The most that a `Retry-After` delays its own event, and the others. */
const LONGEST_WAIT_MS = 24 * 3_600_000;
const LONGEST_PAUSE_MS = 3_600_000;

type SendEvent = (event: CheckoutEvent, signal: AbortSignal) => Promise<unknown>;

/** The receiver answered with `Retry-After`. */
class AskedToWait extends CheckoutError {
  constructor(
    status: number,
    readonly waitMs: number,
  ) {
    super('http-status', `${CALL} answered HTTP ${status}, and asked for a wait.`, { retryable: true });
  }
}

function failureOf({ status, headers }: Response): CheckoutError {
  const asked = headers.get('Retry-After')?.trim() ?? '';
  const waitMs = /^\d+$/.test(asked) ? Number(asked) * 1000 : Date.parse(asked) - Date.now();
  return waitMs > 0 ? new AskedToWait(status, Math.min(waitMs, LONGEST_WAIT_MS)) : badStatus(CALL, status);
}

/** Several secrets have spaces or commas between them. */
export function splitSecrets(secrets: string): string[] {
  return secrets.trim().split(/[\s,]+/);
}

/** Sends Standard Webhooks. Only a 2xx answer counts, and a redirect is not followed. */
export function webhookSender(url: string, secrets: string, send: typeof fetch): SendEvent {
  const signers = splitSecrets(secrets).map((secret) => new Webhook(secret));
  return async ({ id, type, timestamp, data }, signal) => {
    const body = JSON.stringify({ type, timestamp, data });
    // The receiver compares this with its own clock, so it is never the `now` option's time.
    const sentAt = new Date();
    const headers = {
      'content-type': 'application/json',
      'webhook-id': id,
      'webhook-timestamp': `${Math.floor(sentAt.getTime() / 1000)}`,
      'webhook-signature': signers.map((signer) => signer.sign(id, sentAt, body)).join(' '),
    };
    const response = await send(url, { method: 'POST', headers, body, redirect: 'manual', signal }).catch(
      (cause) => Promise.reject(unreachable(CALL, cause?.cause ?? cause)),
    );
    response.body?.cancel().catch(() => {});
    if (!response.ok) throw failureOf(response);
  };
}

const GIVE_UP_MS = 72 * 3_600_000;
const SENDS_AT_ONCE = 16;

export function deliveryHandler(
  { config, backgroundDatabase }: ServerContext,
  name: string,
  send: SendEvent,
): JobHandler<Delivery> {
  const turnPassed = new Error('The event before is still being sent.');
  const inTurn = createTurns(() => turnPassed);
  let pausedUntil = 0;

  async function deliver(id: string, signal: AbortSignal): Promise<void> {
    signal.throwIfAborted();
    const event = await backgroundDatabase.query((db: EventDb) => readEvent(db, id));
    if (!event) return;
    const request = new AbortController();
    try {
      await withTimeout(name, untilAborted(send(event, request.signal), signal));
    } catch (error) {
      request.abort();
      if (error instanceof AskedToWait) pausedUntil = config.now() + Math.min(error.waitMs, LONGEST_PAUSE_MS);
      throw error;
    }
  }

  return {
    atOnce: () => (config.now() < pausedUntil ? 0 : SENDS_AT_ONCE),
    // One customer's events go out in turn, so that they usually arrive in order. Behind a slow one, they go anyway.
    run: ({ data: { id, customerId } }, signal) =>
      inTurn(customerId, () => deliver(id, signal)).catch((error) =>
        error === turnPassed ? deliver(id, signal) : Promise.reject(error),
      ),
    retryAt(job, now, error) {
      if (now >= job.data.since + GIVE_UP_MS) return undefined;
      return Math.max(retryWithinTheHour(job, now), error instanceof AskedToWait ? now + error.waitMs : 0);
    },
    customerOf: (delivery) => delivery.customerId,
  };
}

const EVENTS_AT_ONCE = 500;

function sendAgain(
  context: ServerContext,
  event: StoredEvent,
  receivers: EventReceiver[],
  call: Call,
): Promise<void> {
  const { config, database, scheduler, ledgers } = context;
  const scope = ledgers.scopeOf(event.data.customerId);
  return database.transact(async (trx: EventDb) => {
    // Under the ledger's lock, so that an erasure leaves no job behind.
    await lockLedger(trx, scope);
    if (!(await readEvent(trx, event.id))) return;
    await call.audit(trx, scope.customerId);
    for (const to of receivers) await scheduler.schedule(trx, deliveryJob(to, event, config.now()));
  }, scopeColumn(scope));
}

/** Sends an event to every receiver, whether or not it has had it, for another three days. */
export async function resendEvent(context: ServerContext, id: string, call: Call): Promise<number> {
  const { config, database } = context;
  const tenant = tenantKey(config);
  const [event] = await database.query((db: EventDb) => listEvents(db, tenant, { id }));
  if (!event)
    throw new CheckoutError('invalid-argument', `There is no event with that ID in ${config.zone}.`);
  const receivers = await database.query((db: EventDb) => receiversOf(db, tenant));
  if (!receivers.length) {
    throw new CheckoutError('invalid-settings', 'No server has been started with WEBHOOK_URL or onEvent.');
  }
  await sendAgain(context, event, receivers, call);
  return 1;
}

/** Sends each failed event to the receivers that did not take it. Resolves to how many there were. */
export async function resendFailedEvents(context: ServerContext, call: Call): Promise<number> {
  const { config, database } = context;
  const filter = { status: 'failed', limit: EVENTS_AT_ONCE } as const;
  let count = 0;
  for (;;) {
    const events = await database.query((db: EventDb) => listEvents(db, tenantKey(config), filter));
    for (const event of events.reverse()) {
      const failed = event.unsent.filter(({ status }) => status === 'failed').map(({ to }) => to);
      await sendAgain(context, event, failed, call);
    }
    count += events.length;
    if (events.length < EVENTS_AT_ONCE) return count;
  }
}
