import { sql } from 'kysely';
import * as v from 'valibot';
import type { Buyer } from '../../../dpi/client.js';
import {
  type AttentionItem,
  type DpiAccess,
  defineFeature,
  type OperationsFor,
  operation,
  type Parts,
  type Reasoned,
  type ServerContext,
} from '../../core/feature.js';
import { customerOf } from '../../core/ledger/invoices.js';
import type { CustomerHoldings } from '../../core/ledger/read.js';
import { inTenant, type LedgerDb } from '../../core/ledger/tables.js';
import { unlessErased } from '../../core/ledger/update.js';
import { reply } from '../../core/replies.js';
import { country, NO_COUNTRY, name, page, text } from '../../core/requests.js';
import { tablesOf } from '../../platform/database/database.js';
import { tenantKey } from '../../platform/database/keys.js';
import { type Page, pageOf } from '../../platform/database/page.js';
import { badRequest } from '../../platform/http/replies.js';
import { type JobHandler, retryWithinTheHour } from '../../platform/jobs/scheduler.js';
import { createCatalogs } from './catalogs.js';
import { type HeldOperations, heldInvoices, heldOperations } from './dynamic/settle.js';
import { titleGrants } from './dynamic/titles.js';
import { verifyProduct } from './dynamic/verify-product.js';
import { NO_SECURITY_KEY, SAMSUNG_OPTIONS, type SamsungConfig } from './options.js';
import { dropStaleOrders } from './orders.js';
import { nextRefreshAt, PAYMENT_CHECK_JOB, planRefresh, REFRESH_JOB } from './schedule.js';
import { createSamsungStore } from './store.js';
import { TRANSFER_MIGRATIONS, transfersOf } from './transfers.js';
import { tvRoutes } from './tv-routes.js';

export interface SamsungOperations extends HeldOperations {
  /** Customers whose renewals and refunds go unseen until their TV calls, or `refresh` is given their country. */
  noCountry(request?: Page): Promise<{ customerIds: string[] }>;
  cancel(
    request: { customerId: string; invoiceId: string; country?: string } & Reasoned,
  ): Promise<CustomerHoldings>;
}

/** The list of customers who have purchases from DPI and no country, and its length as a metric. */
function watchCountries({ config, database, metrics }: ServerContext): (page: Page) => Promise<string[]> {
  const rows = (db: LedgerDb) =>
    db
      .selectFrom('checkout_ledgers')
      // SQLite uses the partial index only for a query that repeats its condition.
      .where(sql<boolean>`country is null and synced_at > 0`)
      .where('summary', 'like', '%"invoiceId"%')
      .where(inTenant(tenantKey(config)));
  const count = metrics.gauge('customers_without_country', 'Customers whom DPI cannot be asked about.');
  metrics.onScrape(async () => {
    const found = await database.query((db: LedgerDb) =>
      rows(db)
        .select(({ fn }) => fn.countAll().as('n'))
        .execute(),
    );
    count.set(Number(found[0]?.n));
  });
  return async (page) => {
    const { limit, offset } = pageOf(page);
    const found = await database.query((db: LedgerDb) =>
      rows(db).select(['scope', 'state']).orderBy('scope').limit(limit).offset(offset).execute(),
    );
    return found.map(customerOf);
  };
}

function start(context: ServerContext, config: SamsungConfig): Parts {
  const { ledgers, scheduler } = context;
  const store = createSamsungStore(context, config);
  const catalogs = createCatalogs(store.engine({}), config);
  const countryOf = async (request: { customerId: string; country?: string }): Promise<string | undefined> =>
    request.country ?? (await ledgers.read(request.customerId))?.country;

  const plan = planRefresh(scheduler, config.refreshSeconds);
  const withoutCountry = watchCountries(context);
  const stopping = new AbortController();
  const checkKey = (): Promise<unknown> =>
    store.engine({ signal: stopping.signal }).catalog({ zone: config.zone, country: 'US' });

  const readJob: JobHandler<Buyer> = {
    atOnce: store.limit.atOnce,
    run: ({ data }, signal) => unlessErased(store.read(data, { mustExist: true, signal })),
    retryAt: retryWithinTheHour,
    customerOf: (buyer) => buyer.customerId,
  };

  const dpi: DpiAccess = {
    atOnce: store.limit.atOnce,
    status: store.health.status,
    products: async (country) => (config.securityKey === NO_SECURITY_KEY ? [] : catalogs.known(country)),
    async read(buyer, { announce = true, alsoIn = [], ...choices }) {
      const wasRead = !!(await ledgers.read(buyer.customerId))?.ledger.syncedAt;
      for (const country of [...alsoIn, buyer.country]) {
        await store.read({ ...buyer, country }, { ...choices, country, announce: announce || wasRead });
      }
    },
    async cancel(request, by) {
      const country = await countryOf(request);
      if (!country) throw badRequest(NO_COUNTRY);
      await store.cancel({ customerId: request.customerId, country }, request.invoiceId, by);
    },
  };

  const operations: OperationsFor<SamsungOperations> = {
    cancel: operation({
      summary: "Cancel a customer's subscription",
      input: v.object({ customerId: name, invoiceId: text, country: v.optional(country) }),
      output: reply.holdings,
      role: 'support',
      changes: true,
      run: (request, call) => dpi.cancel(request, call).then(() => ledgers.holdings(request.customerId)),
    }),
    noCountry: operation({
      summary: 'List the customers who are not refreshed, for want of a country',
      input: v.object(page),
      output: v.object({ customerIds: v.array(reply.text) }),
      role: 'read',
      run: async (request) => ({ customerIds: await withoutCountry(request) }),
    }),
    ...heldOperations(context, config.dynamicProducts),
  };

  return {
    operations,
    routes: [...tvRoutes(context, config, store, catalogs), verifyProduct(config)],
    jobs: { [PAYMENT_CHECK_JOB]: readJob, [REFRESH_JOB]: readJob },
    onCommit: (trx, commit) => dropStaleOrders(trx, commit).then(() => plan(trx, commit)),
    transfer: store.transfers.transfer,
    onErase: store.transfers.onErase,
    async prepare() {
      // Not waited for, as the server has work to do without DPI. The outcome goes to the log and the metrics.
      if (config.checkKeyAtStart) checkKey().catch(() => {});
    },
    stop: async () => stopping.abort(),
    dpi,
    async refresh(request, by) {
      const country = await countryOf(request);
      if (!country) return undefined;
      return store.read(
        { customerId: request.customerId, country },
        { country: request.country, mustExist: !request.country, by },
      );
    },
    attention: async (limit) => [
      ...(await heldInvoices(context, { limit })).map(
        ({ customerId, invoiceId, orderedAt, heldFor }): AttentionItem => {
          const text = 'A payment for a title matches no one order. Say which title it paid for.';
          return {
            kind: 'held',
            text,
            at: orderedAt,
            customerId,
            id: invoiceId,
            source: 'samsung-checkout',
            titles: heldFor,
          };
        },
      ),
      ...(await withoutCountry({ limit })).map((customerId): AttentionItem => {
        return {
          kind: 'no-country',
          text: 'Their renewals go unseen. Refresh them once with their country.',
          customerId,
        };
      }),
    ],
  };
}

export const samsungCheckout = defineFeature<SamsungConfig>({
  options: SAMSUNG_OPTIONS,
  migrations: TRANSFER_MIGRATIONS,
  customerData: {
    export: async (db, scope) => ({
      nextRefreshAt: await nextRefreshAt(tablesOf(db), scope),
      transfers: await transfersOf(db, scope),
    }),
    schema: {
      nextRefreshAt: reply.maybeTime,
      transfers: v.array(
        v.object({ invoiceId: reply.text, direction: reply.text, otherCustomerId: reply.text }),
      ),
    },
    jobs: [PAYMENT_CHECK_JOB, REFRESH_JOB],
  },
  products: ({ dynamicProducts }) => titleGrants(dynamicProducts),
  start,
});
