import { sql } from 'kysely';
import * as v from 'valibot';
import { withTimeout } from '../../../base/timeout.js';
import { baseUrl, matching } from '../../../settings/fields.js';
import {
  defineFeature,
  type OperationsFor,
  operation,
  type Parts,
  type Reasoned,
  type ServerContext,
} from '../../core/feature.js';
import type { CustomerHoldings } from '../../core/ledger/read.js';
import { turnedOn } from '../../core/operations.js';
import { reply } from '../../core/replies.js';
import { choice, name, page, recipient, text, time } from '../../core/requests.js';
import { tablesOf } from '../../platform/database/database.js';
import { BodyTooLarge, readText } from '../../platform/http/body.js';
import type { RouteRequest } from '../../platform/http/routes.js';
import { callHook, parsePublicKey, readPublicKey, refusal } from '../../platform/notifications.js';
import { callback, type OptionTable } from '../../platform/options.js';
import { jobKindOf } from './chain.js';
import { createConfirmations } from './confirmations.js';
import { eraseGalaxyData, galaxyEventsOf, lockStores, returnToBuyers } from './customer-data.js';
import { purchaseIdOf } from './derive.js';
import { assignCustomer, listEvents, storeEvent } from './events.js';
import { createRepairs, type Repairs } from './repair.js';
import { supportParts } from './support.js';
import { GALAXY_STORE_MIGRATIONS, type GalaxyDb } from './tables.js';
import { verifyToken } from './token.js';
import type {
  GalaxyEventFilter,
  GalaxyReadRequest,
  GalaxyStore,
  GalaxyStoreOptions,
  StoredGalaxyEvent,
} from './types.js';
import { createWriter, type Writer } from './writer.js';

export interface GalaxyOperations {
  galaxyEvents(request?: GalaxyEventFilter): Promise<{ events: StoredGalaxyEvent[] }>;
  galaxyAssign(request: { eventId: string; customerId: string } & Reasoned): Promise<CustomerHoldings>;
  /** Asks Samsung about a purchase, also one that no notification told of. Its events say what came of it. */
  galaxyRead(request: GalaxyReadRequest & Reasoned): Promise<{ events: StoredGalaxyEvent[] }>;
}

/** Enough for a usual confirmation, which matters on a host that runs us only during requests. */
const CONFIRMATION_WAIT_MS = 2000;

const credential = matching(/^[!-~]+$/, 'one word from Seller Portal, with the other credential');
const onOrOff = v.union(
  [
    v.boolean(),
    v.pipe(
      v.picklist(['true', 'false']),
      v.transform((word) => word === 'true'),
    ),
  ],
  'true or false',
);

const OPTIONS: OptionTable = {
  publicKey: {
    variable: 'IAP_PUBLIC_KEY',
    schema: v.string('the IAP public key from Seller Portal'),
    readFile: readPublicKey,
  },
  packageName: {
    variable: 'IAP_PACKAGE_NAME',
    schema: matching(/^[\w.]+$/, 'the phone app\'s package, such as "com.example.app"'),
  },
  url: { variable: 'IAP_URL', schema: v.optional(baseUrl) },
  accessToken: {
    variable: 'IAP_ACCESS_TOKEN',
    schema: credential,
    secret: true,
    goesWith: 'serviceAccountId',
  },
  serviceAccountId: { variable: 'IAP_SERVICE_ACCOUNT_ID', schema: credential, goesWith: 'accessToken' },
  passThroughIsCustomer: { variable: 'IAP_PASS_THROUGH_IS_CUSTOMER', schema: v.optional(onOrOff) },
  customerOf: callback,
};

const galaxyEvents = v.array(
  v.object({
    id: reply.text,
    name: reply.text,
    signedAt: reply.time,
    receivedAt: reply.time,
    data: v.record(reply.text, v.unknown()),
    outcome: reply.text,
    purchaseId: reply.maybeText,
    customerId: reply.maybeText,
  }),
);

function operations(
  { database, ledgers }: ServerContext,
  receiver?: Writer & Repairs,
): OperationsFor<GalaxyOperations> {
  const on = (): Writer & Repairs => turnedOn(receiver, 'The Galaxy Store', 'notifications.md');
  return {
    galaxyEvents: operation({
      summary: "List the Galaxy Store's notifications",
      input: v.object({
        outcome: v.optional(
          choice('applied', 'waiting', 'no-customer', 'unknown-item', 'refused', 'test', 'recorded'),
        ),
        purchaseId: v.optional(text),
        ...page,
      }),
      output: v.object({ events: galaxyEvents }),
      role: 'read',
      run: async (filter) => ({
        events: await database.query((db: GalaxyDb) => listEvents(db, on().store, filter)),
      }),
    }),
    galaxyAssign: operation({
      summary: 'Give a Galaxy Store purchase to a customer',
      input: v.object({ eventId: name, customerId: recipient }),
      output: reply.holdings,
      role: 'support',
      changes: true,
      async run({ eventId, customerId }, call) {
        await assignCustomer(on(), eventId, customerId, call);
        return ledgers.holdings(customerId);
      },
    }),
    galaxyRead: operation({
      summary: 'Ask the Galaxy Store about a purchase ID, and deliver or take back what it says',
      input: v.object({ purchaseId: name, customerId: v.optional(recipient), endsAt: v.optional(time) }),
      output: v.object({ events: galaxyEvents }),
      role: 'support',
      changes: true,
      async run(request, call) {
        const purchaseId = await on().read(request, call);
        return { events: await database.query((db: GalaxyDb) => listEvents(db, on().store, { purchaseId })) };
      },
    }),
  };
}

function transfer(writer?: Writer): Parts['transfer'] {
  return async (trx, { entry, toCustomerId, by }) => {
    const purchaseId = purchaseIdOf(entry);
    if (!purchaseId) return false;
    const { writeIn } = turnedOn(writer, 'The Galaxy Store', 'notifications.md');
    await writeIn(tablesOf(trx), ({ assign }) => assign(purchaseId, toCustomerId), by);
    return true;
  };
}

/** Receives the Galaxy Store's Instant Server Notifications. */
function startReceiver(context: ServerContext, given: GalaxyStoreOptions): Parts {
  const { config, database, metrics } = context;
  const { logger, now } = config;
  const options = { ...given, key: parsePublicKey(given.publicKey, 'galaxyStore.publicKey') };
  const writer = createWriter(context, options);
  const confirmations = createConfirmations(context, options, writer);
  const repairs = createRepairs(context, writer, confirmations);

  const held = metrics.gauge('galaxy_held', 'Galaxy Store purchases that were paid for and not delivered.');
  metrics.onScrape(async () => {
    const count = sql<{ count: number }>`select count(*) as count from galaxy_lookups
      where key = '' and kind = 'held' and store = ${writer.store}`;
    held.set(Number((await database.query((db) => count.execute(db))).rows[0]?.count));
  });

  async function answer({ c }: RouteRequest): Promise<undefined> {
    const body = await readText(c).catch((error) =>
      Promise.reject(error instanceof BodyTooLarge ? refusal('too large') : error),
    );
    const claims = await verifyToken(body, options, now());
    const { event, due } = await storeEvent(writer, claims, now());
    if (event) callHook(logger, options.onEvent, event);
    // What fails or takes longer stays scheduled.
    const confirming = Promise.allSettled(due.map((purchaseId) => confirmations.confirm(purchaseId)));
    await withTimeout('Confirming', confirming, CONFIRMATION_WAIT_MS).catch(() => {});
  }

  const reads: GalaxyStore = {
    events: (filter = {}) => database.query((db: GalaxyDb) => listEvents(db, writer.store, filter)),
    assignCustomer: (eventId, customerId) => assignCustomer(writer, eventId, customerId),
  };
  return {
    operations: operations(context, { ...writer, ...repairs }),
    routes: [{ name: 'galaxy-store', method: 'POST', path: '/iap/isn', access: 'store', answer }],
    jobs: { [jobKindOf(writer.store)]: confirmations.job, [repairs.placeJob.kind]: repairs.placeJob.handler },
    prepare: repairs.schedulePlacing,
    refresh: ({ customerId }, by) => repairs.refresh(customerId, by),
    transfer: transfer(writer),
    onErase: returnToBuyers(context, writer),
    exposes: { galaxyStore: reads },
    stop: confirmations.stop,
  };
}

export const galaxyStore = defineFeature<{ galaxyStore?: GalaxyStoreOptions }>({
  options: { galaxyStore: { fields: OPTIONS } },
  migrations: GALAXY_STORE_MIGRATIONS,
  customerData: {
    export: async (db, scope) => ({ galaxyEvents: await galaxyEventsOf(db, scope) }),
    schema: { galaxyEvents },
    lock: lockStores,
    erase: eraseGalaxyData,
  },
  start: (context, { galaxyStore: options }) => ({
    ...supportParts(context),
    ...(options
      ? startReceiver(context, options)
      : { operations: operations(context), transfer: transfer() }),
  }),
});
