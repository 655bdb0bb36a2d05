import * as v from 'valibot';
import type { CheckoutError } from '../../../base/error.js';
import type { WireError } from '../../../checkout/engine/wire.js';
import { recordSpend } from '../../../checkout/ledger/balances.js';
import type { Ledger, LedgerChange } from '../../../checkout/ledger/ledger.js';
import { badRequest, toWire } from '../../platform/http/replies.js';
import {
  defineFeature,
  type OperationsFor,
  operation,
  type Reasoned,
  type ServerContext,
} from '../feature.js';
import type { CustomerHoldings } from '../ledger/read.js';
import { LEDGER_MIGRATIONS } from '../ledger/tables.js';
import type { Call } from '../ledger/update.js';
import { reply } from '../replies.js';
import { amount, country, NO_COUNTRY, name, text } from '../requests.js';
import { type EraseRequest, type Erasure, eraseOperation } from './erase.js';
import { customerSchema, ownerOfInvoice, readCustomer } from './record.js';
import { type Transfer, type TransferRequest, transferOperation } from './transfer.js';
import type { LedgerRecord } from './types.js';

export interface CustomerOperations<Record = LedgerRecord> {
  /** Everything that is held of a customer, found by either ID. */
  customer(request: { customerId?: string; invoiceId?: string }): Promise<Record>;
  entitlements(request: { customerId: string }): Promise<CustomerHoldings>;
  /** Asks the stores now. It starts no pass. `country` is needed once for a customer who has none. */
  refresh(
    request: { customerId: string; country?: string } & Reasoned,
  ): Promise<CustomerHoldings & { problems: WireError[] }>;
  spend(
    request: { customerId: string; balance: string; amount: number; requestId: string } & Reasoned,
  ): Promise<CustomerHoldings>;
  /** It cancels no plan unless asked to. */
  erase(request: EraseRequest): Promise<Erasure>;
  /** Moves one plan or lasting purchase to another customer. To reverse it, move it back. */
  transfer(request: TransferRequest): Promise<Transfer>;
}

/** One store that fails holds up no other. */
async function refresh(
  context: ServerContext,
  request: { customerId: string; country?: string },
  call: Call,
): Promise<CheckoutError[]> {
  const answers = await Promise.allSettled(context.provided('refresh').map((ask) => ask(request, call)));
  const problems = answers.map((answer) =>
    answer.status === 'fulfilled' ? answer.value : Promise.reject(answer.reason),
  );
  const known = (await Promise.all(problems)).filter((found) => found !== undefined);
  if (!known.length) throw badRequest(NO_COUNTRY);
  return known.flat();
}

function operations(context: ServerContext): OperationsFor<CustomerOperations> {
  const { config, ledgers, features } = context;
  const { holdings } = ledgers;
  return {
    customer: operation({
      summary: 'Everything that is held of a customer, with a timeline',
      input: v.object({ customerId: v.optional(name), invoiceId: v.optional(text) }),
      output: customerSchema(features),
      role: 'read',
      async run({ customerId, invoiceId }): Promise<LedgerRecord> {
        if (customerId && invoiceId === undefined) return readCustomer(context, customerId);
        if (customerId || invoiceId === undefined)
          throw badRequest('customer takes "customerId" or "invoiceId".');
        return readCustomer(context, await ownerOfInvoice(context, invoiceId));
      },
    }),
    entitlements: operation({
      summary: "A customer's entitlements and balances",
      input: v.object({ customerId: name }),
      output: reply.holdings,
      role: 'read',
      run: ({ customerId }) => holdings(customerId),
    }),
    refresh: operation({
      summary: "Read a customer's purchases from the stores now",
      input: v.object({ customerId: name, country: v.optional(country) }),
      output: v.object({ ...reply.holdings.entries, problems: v.array(reply.problem) }),
      role: 'support',
      changes: true,
      async run(request, call) {
        const problems = await refresh(context, request, call);
        return { ...(await holdings(request.customerId)), problems: problems.map(toWire) };
      },
    }),
    spend: operation({
      summary: 'Spend for a customer',
      input: v.object({ customerId: name, balance: name, amount, requestId: name }),
      output: reply.holdings,
      role: 'admin',
      changes: true,
      async run({ customerId, ...spend }, by) {
        const change = (ledger: Ledger): LedgerChange =>
          recordSpend(ledger, { ...spend, spentAt: config.now() });
        await ledgers.update(customerId, change, { by, requestId: spend.requestId });
        return holdings(customerId);
      },
    }),
    erase: eraseOperation(context),
    transfer: transferOperation(context),
  };
}

export const customers = defineFeature({
  migrations: LEDGER_MIGRATIONS,
  start: (context) => ({
    operations: operations(context),
    routes: [
      {
        name: 'entitlements',
        method: 'GET',
        path: '/v1/entitlements',
        access: 'viewer',
        docs: {
          operationId: 'tv-entitlements',
          summary: "The bearer's entitlements and balances",
          output: reply.holdings,
          token: 'required',
        },
        answer: async ({ identify }) => context.ledgers.holdings(await identify()),
      },
    ],
  }),
});
