import type { Kysely } from 'kysely';
import { currentEntries } from '../../checkout/ledger/current-entries.js';
import { deliveryStatus } from '../../checkout/ledger/history.js';
import { EMPTY_LEDGER, type Scope } from '../../checkout/ledger/ledger.js';
import { keyOf } from '../database/key.js';
import { isHeld } from '../dynamic/settle.js';
import { customerHoldings } from '../entitlements/holdings.js';
import { listEvents } from '../events/store.js';
import type { EventDb } from '../events/tables.js';
import { galaxyEventsOf } from '../galaxy-store/customer-data.js';
import { readWholeLedger } from '../ledger/read.js';
import { summaryOf } from '../ledger/summary.js';
import type { LedgerTables } from '../ledger/tables.js';
import { UnknownCustomer } from '../ledger/update.js';
import { PAYMENT_CHECK_JOB, REFRESH_JOB } from '../refresh/jobs.js';
import { queueOf } from '../scheduler/jobs.js';
import type { JobDb } from '../scheduler/tables.js';
import type { Services } from '../services.js';
import { adjustmentsOf } from './gifts.js';
import { ownersOfInvoice } from './invoices.js';
import { badRequest } from './schemas.js';
import type { AdminTables } from './tables.js';
import { timelineOf } from './timeline.js';
import type { CustomerRecord, RequestOf } from './types.js';

async function nextRefreshAt(db: JobDb, scope: Scope): Promise<number | undefined> {
  const { dueAt } = await db
    .selectFrom('checkout_jobs')
    .select(({ fn }) => fn.min('due_at').as('dueAt'))
    .where('queue', '=', queueOf(scope))
    .where('kind', 'in', [PAYMENT_CHECK_JOB, REFRESH_JOB])
    .where('key', '=', keyOf(scope.customerId))
    .executeTakeFirstOrThrow();
  return dueAt === null ? undefined : Math.round(dueAt);
}

async function customerIdOf(
  { config, database }: Services,
  { customerId, invoiceId }: RequestOf<'customer'>,
): Promise<string> {
  if (customerId && invoiceId === undefined) return customerId;
  if (customerId || invoiceId === undefined) throw badRequest('customer takes "customerId" or "invoiceId".');
  const [owner, ...others] = await database.query((db: Kysely<LedgerTables>) =>
    ownersOfInvoice(db, queueOf(config), invoiceId),
  );
  if (!owner) {
    throw new UnknownCustomer(
      `No customer in ${config.zone} has that invoice. If DPI's portal shows it, refresh the customer that it names.`,
    );
  }
  if (others.length) throw badRequest('Several customers have that invoice ID. Give "customerId".');
  return owner;
}

export async function readCustomer(
  services: Services,
  request: RequestOf<'customer'>,
): Promise<CustomerRecord> {
  const { config, database, scopeOf } = services;
  const scope = scopeOf(await customerIdOf(services, request));
  const stored = await database.query((db: Kysely<LedgerTables>) => readWholeLedger(db, scope));
  const galaxyEvents = await database.query((db) => galaxyEventsOf(db, scope));
  if (!stored && !galaxyEvents.length) throw new UnknownCustomer();

  const ledger = stored?.ledger ?? EMPTY_LEDGER;
  const record: Omit<CustomerRecord, 'timeline'> = {
    customerId: scope.customerId,
    country: stored?.country,
    nextRefreshAt: await database.query((db: JobDb) => nextRefreshAt(db, scope)),
    ...customerHoldings(summaryOf(ledger), config.now(), config.products),
    purchases: currentEntries(ledger.entries.values(), config.products)
      .sort((a, b) => a.orderedAt - b.orderedAt)
      .map((entry) => ({ ...entry, status: isHeld(entry) ? 'held' : deliveryStatus(entry) })),
    orders: [...ledger.orders.values()],
    spends: [...ledger.spends.values()],
    adjustments: await database.query((db: Kysely<AdminTables>) => adjustmentsOf(db, scope)),
    events: (await database.query((db: EventDb) => listEvents(db, queueOf(scope), { scope }))).reverse(),
    galaxyEvents,
  };
  return { ...record, timeline: timelineOf(record) };
}
