import { Webhook } from 'standardwebhooks';
import * as v from 'valibot';
import { isWebAddress } from '../../../settings/fields.js';
import { tablesOf } from '../../platform/database/database.js';
import { tenantKey } from '../../platform/database/keys.js';
import { type Page, pageOf } from '../../platform/database/page.js';
import { type JobHandler, retryWithinTheHour } from '../../platform/jobs/scheduler.js';
import { callback } from '../../platform/options.js';
import {
  defineFeature,
  type OperationsFor,
  operation,
  type Reasoned,
  type ServerContext,
} from '../feature.js';
import { unlessErased } from '../ledger/update.js';
import { reply } from '../replies.js';
import { choice, name, page } from '../requests.js';
import { watchGrants } from './grants.js';
import { forgetOverlap, watchOverlaps } from './overlaps.js';
import { recordEvents } from './record.js';
import { deliveryHandler, resendEvent, resendFailedEvents, splitSecrets, webhookSender } from './send.js';
import { addReceiver, type Delivery, deleteEvents, listEvents } from './store.js';
import { EVENT_MIGRATIONS, type EventDb, EXPIRY_JOB } from './tables.js';
import type { CheckoutEvent, EventReceiver, StoredEvent } from './types.js';

export interface EventOptions {
  /** Where events are sent, as Standard Webhooks. It goes with `webhookSecret`. */
  webhookUrl?: string;
  /** `whsec_` and then random bytes in Base64. While you change it, give both, with a space between them. */
  webhookSecret?: string;
  /** Hears of each event at least once. If it throws or takes over 10 seconds, it is called again later. */
  onEvent?(event: CheckoutEvent): unknown;
}

export interface EventOperations {
  /** The newest first. */
  events(
    request?: Page & { customerId?: string; status?: 'pending' | 'failed' },
  ): Promise<{ events: StoredEvent[] }>;
  /** Sends one event again, or every one that has failed. */
  resend(request: { eventId?: string; failed?: true } & Reasoned): Promise<{ resent: number }>;
}

const URL_RULE = 'an http:// or https:// address with no user or password';
const SECRET_RULE =
  '"whsec_" and then 16 or more random bytes in Base64, such as `openssl rand -base64 32` prints';

function isWebhookUrl(url: string): boolean {
  return isWebAddress(url) && !new URL(url).username && !new URL(url).password;
}

function isWebhookSecret(secret: string): boolean {
  try {
    // 22 characters of Base64 are 16 bytes.
    return /^(whsec_)?[A-Za-z0-9+/]{22,}={0,2}$/.test(secret) && !!new Webhook(secret);
  } catch {
    return false;
  }
}

/** Any commit finds the entitlements that have ended, so an empty one will do. */
function expiryJob({ ledgers }: ServerContext): JobHandler<string> {
  return {
    atOnce: () => 8,
    run: ({ data: customerId }) =>
      unlessErased(ledgers.touch(customerId, { mustExist: true, background: true })),
    retryAt: retryWithinTheHour,
    customerOf: (customerId) => customerId,
  };
}

function operations(context: ServerContext): OperationsFor<EventOperations> {
  const { config, database, ledgers } = context;
  return {
    events: operation({
      summary: 'List events, the newest first',
      input: v.object({
        customerId: v.optional(name),
        status: v.optional(choice('pending', 'failed')),
        ...page,
      }),
      output: v.object({ events: reply.events }),
      role: 'read',
      async run({ customerId, status, ...page }) {
        const filter = {
          scope: customerId ? ledgers.scopeOf(customerId) : undefined,
          status,
          ...pageOf(page),
        };
        return { events: await database.query((db: EventDb) => listEvents(db, tenantKey(config), filter)) };
      },
    }),
    resend: operation({
      summary: 'Send one event again, or all that failed',
      input: v.union(
        [
          v.object({ eventId: name, failed: v.optional(v.never()) }),
          v.object({ failed: v.literal(true), eventId: v.optional(v.never()) }),
        ],
        '"eventId", or "failed": true',
      ),
      output: v.object({ resent: reply.number }),
      role: 'support',
      changes: true,
      run: async ({ eventId }, call) => ({
        resent: await (eventId ? resendEvent(context, eventId, call) : resendFailedEvents(context, call)),
      }),
    }),
  };
}

export const events = defineFeature<EventOptions>({
  options: {
    webhookUrl: {
      variable: 'WEBHOOK_URL',
      schema: v.pipe(v.string(URL_RULE), v.check(isWebhookUrl, URL_RULE)),
      secret: true,
      goesWith: 'webhookSecret',
    },
    webhookSecret: {
      variable: 'WEBHOOK_SECRET',
      schema: v.pipe(
        v.string(SECRET_RULE),
        v.check((secrets) => splitSecrets(secrets).every(isWebhookSecret), SECRET_RULE),
      ),
      secret: true,
      goesWith: 'webhookUrl',
    },
    onEvent: callback,
  },
  migrations: EVENT_MIGRATIONS,
  customerData: {
    export: async (db, scope) => ({
      events: (await listEvents(tablesOf(db), tenantKey(scope), { scope })).reverse(),
    }),
    erase: (trx, scope) => deleteEvents(tablesOf(trx), scope).then(() => forgetOverlap(tablesOf(trx), scope)),
    jobs: [EXPIRY_JOB],
  },
  start(context, { webhookUrl, webhookSecret, onEvent }) {
    const { config, database, scheduler } = context;
    const senders: { [To in EventReceiver]?: JobHandler<Delivery> } = {};
    if (webhookUrl && webhookSecret) {
      senders.webhook = deliveryHandler(
        context,
        'The webhook',
        webhookSender(webhookUrl, webhookSecret, config.fetch),
      );
    }
    if (onEvent) senders['on-event'] = deliveryHandler(context, 'onEvent', async (event) => onEvent(event));
    const grants = watchGrants(context);
    return {
      operations: operations(context),
      jobs: { [EXPIRY_JOB]: expiryJob(context), ...senders, ...grants.jobs },
      beforeWork: grants.beforeWork,
      attention: watchOverlaps(context),
      onCommit: recordEvents(scheduler, config.products),
      async prepare() {
        for (const receiver of Object.keys(senders) as EventReceiver[]) {
          await database.transact((trx: EventDb) => addReceiver(trx, tenantKey(config), receiver));
        }
      },
    };
  },
});
