import * as v from 'valibot';
import type { Buyer } from '../../../dpi/client.js';
import {
  type DpiAccess,
  defineFeature,
  type OperationsFor,
  operation,
  type Parts,
  type Reasoned,
  type ServerContext,
} from '../../core/feature.js';
import type { CustomerHoldings } from '../../core/ledger/read.js';
import { unlessErased } from '../../core/ledger/update.js';
import { reply } from '../../core/replies.js';
import { country, NO_COUNTRY, name, text } from '../../core/requests.js';
import { tablesOf } from '../../platform/database/database.js';
import { badRequest } from '../../platform/http/replies.js';
import { type JobHandler, retryWithinTheHour } from '../../platform/jobs/scheduler.js';
import { type HeldOperations, heldInvoices, heldOperations } from './dynamic/settle.js';
import { titleGrants } from './dynamic/titles.js';
import { verifyProduct } from './dynamic/verify-product.js';
import { SAMSUNG_OPTIONS, type SamsungConfig } from './options.js';
import { nextRefreshAt, PAYMENT_CHECK_JOB, planRefresh, REFRESH_JOB } from './schedule.js';
import { createSamsungStore } from './store.js';
import { tvRoutes } from './tv-routes.js';

export interface SamsungOperations extends HeldOperations {
  cancel(
    request: { customerId: string; invoiceId: string; country?: string } & Reasoned,
  ): Promise<CustomerHoldings>;
}

function start(context: ServerContext, config: SamsungConfig): Parts {
  const { ledgers, scheduler } = context;
  const store = createSamsungStore(context, config);
  const countryOf = async (request: { customerId: string; country?: string }): Promise<string | undefined> =>
    request.country ?? (await ledgers.read(request.customerId))?.country;

  const readJob: JobHandler<Buyer> = {
    atOnce: store.limit.atOnce,
    run: ({ data }, signal) => unlessErased(store.read(data, { mustExist: true, signal })),
    retryAt: retryWithinTheHour,
    customerOf: (buyer) => buyer.customerId,
  };

  const dpi: DpiAccess = {
    atOnce: store.limit.atOnce,
    status: () => ({ state: 'unknown' }),
    async read(buyer, { announce = true, ...choices }) {
      const wasRead = !!(await ledgers.read(buyer.customerId))?.ledger.syncedAt;
      await store.read(buyer, { ...choices, country: buyer.country, announce: announce || wasRead });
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
    ...heldOperations(context, config.dynamicProducts),
  };

  return {
    operations,
    routes: [...tvRoutes(context, config, store), verifyProduct(config)],
    jobs: { [PAYMENT_CHECK_JOB]: readJob, [REFRESH_JOB]: readJob },
    onCommit: planRefresh(scheduler, config.refreshSeconds),
    dpi,
    async refresh(request, by) {
      const country = await countryOf(request);
      if (!country) return undefined;
      return store.read(
        { customerId: request.customerId, country },
        { country: request.country, mustExist: !request.country, by },
      );
    },
    attention: async (limit) =>
      (await heldInvoices(context, { limit })).map(({ customerId, invoiceId, orderedAt, heldFor }) => ({
        kind: 'held',
        text: 'A payment for a title matches no one order. Say which title it paid for.',
        at: orderedAt,
        customerId,
        id: invoiceId,
        source: 'samsung-checkout',
        titles: heldFor,
      })),
  };
}

export const samsungCheckout = defineFeature<SamsungConfig>({
  options: SAMSUNG_OPTIONS,
  customerData: {
    export: async (db, scope) => ({ nextRefreshAt: await nextRefreshAt(tablesOf(db), scope) }),
    schema: { nextRefreshAt: reply.maybeTime },
    jobs: [PAYMENT_CHECK_JOB, REFRESH_JOB],
  },
  products: ({ dynamicProducts }) => titleGrants(dynamicProducts),
  start,
});
