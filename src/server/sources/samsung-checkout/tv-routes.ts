import * as v from 'valibot';
import { CheckoutError, toCheckoutError } from '../../../base/error.js';
import type { Backend, Customer, SyncReport, Viewer } from '../../../checkout/engine/ports.js';
import { MAX_LISTED_IDS, type Reply, type Requests } from '../../../checkout/engine/wire.js';
import { EMPTY_LEDGER, type Ledger, type LedgerChange } from '../../../checkout/ledger/ledger.js';
import { type Statement, statementOf } from '../../../checkout/ledger/statement.js';
import { accessEnd, renewalDueAt } from '../../../checkout/ledger/subscriptions.js';
import { isFromDpi, RENEWAL_GRACE_MS } from '../../../checkout/ledger/terms.js';
import type { Product } from '../../../checkout/ledger/types.js';
import type { ServerContext } from '../../core/feature.js';
import { neverErased } from '../../core/ledger/erased-credits.js';
import type { LedgerDb } from '../../core/ledger/tables.js';
import { type Describes, reply } from '../../core/replies.js';
import { country, name } from '../../core/requests.js';
import { parseBody, readText } from '../../platform/http/body.js';
import { toWire } from '../../platform/http/replies.js';
import type { Route, RouteDocs, RouteRequest } from '../../platform/http/routes.js';
import { carryOver } from './carry-over.js';
import type { Catalogs } from './catalogs.js';
import type { SamsungConfig } from './options.js';
import { checkPlanOrder } from './orders.js';
import type { SamsungStore } from './store.js';

/** A reply before its errors are put in the wire's form. */
type Answer = Partial<SyncReport> & { carryOver?: boolean };

type Caller = Viewer & { protocol?: number };

interface TvCall<Request> {
  summary: string;
  input: v.GenericSchema<unknown, Request>;
  answer(customer: Customer, request: Request): Promise<Answer>;
}

/** DPI chose these, so whatever it lists must be taken back. Its own have about 20 characters. */
const invoiceId = v.pipe(v.string(), v.maxLength(500));
const invoiceIds = v.pipe(v.array(invoiceId), v.maxLength(MAX_LISTED_IDS));
const orderId = v.pipe(v.string(), v.regex(/^[\w.-]{1,50}$/));

const callerSchema = v.object({
  appId: v.string(),
  zone: v.picklist(['PRD', 'DEV']),
  country,
  customerId: v.optional(v.string()),
  protocol: v.optional(v.number()),
});

const problems = { problems: v.optional(v.array(reply.problem)), error: v.optional(reply.problem) };
const catalogReply = v.object({ products: v.array(reply.product), ...problems }) satisfies Describes<
  Pick<Reply, 'products'>
>;
const statementReply = v.object({
  statement: v.object({
    revision: reply.number,
    syncedAt: reply.time,
    entries: v.array(reply.entry),
    orders: v.array(reply.order),
    balances: v.array(v.tuple([reply.text, reply.number])),
  }),
  resting: v.optional(v.array(reply.text)),
  time: reply.maybeTime,
  carryOver: reply.maybeFlag,
  ...problems,
}) satisfies Describes<Omit<Reply, 'products'>>;

/** A TV of another app or zone would pay where this server never looks. */
function viewerOf(body: string, { appId, zone }: SamsungConfig): Caller {
  const caller = parseBody(callerSchema, body);
  if (caller.appId !== appId) {
    throw new CheckoutError(
      'invalid-settings',
      `This server sells for app ${appId}. Check appId and serverUrl.`,
    );
  }
  if (caller.zone !== zone) {
    throw new CheckoutError(
      'wrong-zone',
      `This TV is in Samsung's ${caller.zone} zone, and the server in ${zone}. Use a server with DPI_ZONE=${caller.zone}.`,
    );
  }
  return { zone, country: caller.country, customerId: caller.customerId, protocol: caller.protocol };
}

/** These are the server's own failures. Any other is DPI's, which the last known state rides out. */
function isOurs({ code }: CheckoutError): boolean {
  return code.startsWith('storage-') || code === 'unexpected';
}

/**
 * A TV that names no `protocol` may count a plan's grace from `endsAt` alone. Once an outage has outlasted that,
 * the date moves along with the grace that the server gives.
 */
function forOldestTvs(statement: Statement, now: number): Statement {
  const entries = statement.entries.map((entry) => {
    // Such a TV gives an outside plan no grace, and needs it dated.
    if (entry.outside && entry.subscription?.renews && now >= (entry.endsAt ?? 0)) {
      return { ...entry, endsAt: Math.min(accessEnd(entry), now + RENEWAL_GRACE_MS) };
    }
    const { activeAt = 0 } = entry;
    const isKept =
      isFromDpi(entry) && activeAt > statement.syncedAt && activeAt >= renewalDueAt(entry) + RENEWAL_GRACE_MS;
    return isKept ? { ...entry, endsAt: activeAt } : entry;
  });
  return { ...statement, entries };
}

function customerCalls(
  { database, ledgers }: ServerContext,
  config: SamsungConfig,
  store: SamsungStore,
  catalogs: Catalogs,
): { [Name in keyof Requests]: TvCall<Requests[Name]> } {
  const { now, products, carryOverBalances } = config;
  /** Each write keeps the TV's country, without which DPI cannot be asked while the TV is off. */
  const engineFor = ({ country }: Customer): Backend => store.engine({ country });

  /** With DPI down a sync commits nothing, and a customer who has no country must get one all the same. */
  async function lastKnown({ customerId, country }: Customer): Promise<Statement> {
    const stored = await ledgers.read(customerId);
    if (stored && !stored.country) await ledgers.touch(customerId, { country });
    return statementOf(stored?.ledger ?? EMPTY_LEDGER, now(), products);
  }

  return {
    sync: {
      summary: "Read a customer's invoices, and deliver what is paid for",
      input: v.object({ resting: v.optional(invoiceIds, []) }),
      async answer(customer, { resting }) {
        try {
          const report = await store.sync(customer, { resting }, { country: customer.country });
          const outage = report.problems.find(({ code }) => code === 'storage-unavailable');
          if (outage) throw outage;
          return { ...report, time: now(), carryOver: carryOverBalances };
        } catch (cause) {
          const error = toCheckoutError(cause);
          if (isOurs(error)) throw error;
          return { statement: await lastKnown(customer), resting: [], problems: [], error, time: now() };
        }
      },
    },
    order: {
      summary: 'Record an order before the payment sheet opens',
      input: v.object({ orderId, productId: name, replaces: v.optional(invoiceIds) }),
      async answer(customer, { orderId, productId, replaces }) {
        const { customerId, country } = customer;
        const product = await catalogs.product(country, productId);
        const isPlan = ({ type }: Product): boolean => type === 'subscription';
        const plans = isPlan(product) ? (await catalogs.of(country)).products.filter(isPlan) : [];
        if (isPlan(product)) await store.transfers.reclaim(customerId, productId);
        const check = (ledger: Ledger): void => checkPlanOrder(ledger, orderId, product, plans, now());
        return {
          statement: await store.engine({ country, check }).placeOrder(customer, orderId, product, replaces),
        };
      },
    },
    payment: {
      summary: 'Report what the payment sheet said',
      input: v.object({
        orderId,
        outcome: v.picklist(['open', 'paid', 'failed', 'cancelled']),
        // Only a hint from the sheet, and no reason to lose the report.
        reportedInvoiceId: v.fallback(v.optional(name), undefined),
      }),
      answer: async (customer, { orderId, ...report }) => ({
        statement: await engineFor(customer).reportPayment(customer, orderId, report),
      }),
    },
    spend: {
      summary: 'Take from a balance, once for each requestId',
      input: v.object({ balance: name, amount: v.number(), requestId: name }),
      answer: async (customer, { balance, amount, requestId }) => ({
        statement: await engineFor(customer).spend(customer, balance, amount, requestId),
      }),
    },
    cancel: {
      summary: 'Stop a subscription from renewing',
      input: v.object({ invoiceId }),
      answer: async (customer, { invoiceId }) => ({ statement: await store.cancel(customer, invoiceId) }),
    },
    'carry-over': {
      summary: 'Offer the balances that a TV kept itself',
      input: v.object({
        invoiceIds,
        balances: v.array(v.tuple([v.string(), v.pipe(v.number(), v.safeInteger())])),
      }),
      async answer({ customerId, country }, { invoiceIds, balances }) {
        const uncredited = await database.query((db: LedgerDb) =>
          neverErased(db, ledgers.scopeOf(customerId), invoiceIds),
        );
        const claim = { invoiceIds: uncredited, balances };
        const change = (latest: Ledger): LedgerChange =>
          carryOverBalances ? carryOver(latest, claim, products, now()) : {};
        return {
          statement: statementOf(await ledgers.update(customerId, change, { country }), now(), products),
        };
      },
    },
  };
}

/** The `Backend` port over HTTP. */
export function tvRoutes(
  context: ServerContext,
  config: SamsungConfig,
  store: SamsungStore,
  catalogs: Catalogs,
): Route[] {
  function route(
    call: string,
    docs: Omit<RouteDocs, 'operationId'>,
    respond: (viewer: Caller, body: string, request: RouteRequest) => Promise<Answer>,
  ): Route {
    async function answer(request: RouteRequest): Promise<object> {
      const body = await readText(request.c);
      const { error, problems, ...rest } = await respond(viewerOf(body, config), body, request);
      request.errors.push(...(error ? [error] : []), ...(problems ?? []));
      return { ...rest, error: error && toWire(error), problems: problems?.map(toWire) };
    }
    return {
      name: call,
      method: 'POST',
      path: `/v1/${call}`,
      access: 'viewer',
      docs: { operationId: `tv-${call}`, ...docs },
      answer,
    };
  }

  function customerRoute([call, { summary, input, answer }]: [string, TvCall<unknown>]): Route {
    const whole = v.object({ ...callerSchema.entries, ...(input as { entries?: object }).entries });
    return route(
      call,
      { summary, input: whole, output: statementReply, token: 'optional' },
      async (viewer, body, { identify }) => {
        const customerId = await identify(viewer.customerId);
        const answered = await answer({ ...viewer, customerId }, parseBody(input, body));
        if (viewer.protocol || !answered.statement) return answered;
        return { ...answered, statement: forOldestTvs(answered.statement, config.now()) };
      },
    );
  }

  // Viewers browse before they sign in.
  const catalog = { summary: 'The products on sale in a country', input: callerSchema, output: catalogReply };
  return [
    route('catalog', catalog, ({ country }) => catalogs.of(country)),
    ...Object.entries(customerCalls(context, config, store, catalogs)).map(customerRoute),
  ];
}
