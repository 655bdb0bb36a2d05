import { CheckoutError, toCheckoutError } from '../../base/error.js';
import { parseFields } from '../../base/fields.js';
import { badStatus, type HttpReply, postJson } from '../../base/http.js';
import { badResponse } from '../../dpi/reply.js';
import type { Backend, Customer, LedgerStore, Viewer } from '../engine/ports.js';
import { MAX_LISTED_IDS, PROTOCOL, type Reply, type Requests, type WireError } from '../engine/wire.js';
import { balancesOf } from '../ledger/balances.js';
import { own } from '../ledger/by-name.js';
import { currentEntries } from '../ledger/current-entries.js';
import { type LedgerEntry, scopeKey } from '../ledger/ledger.js';
import { type ProductTable, withPresentation } from '../ledger/products.js';
import type { Statement } from '../ledger/statement.js';
import type { Product } from '../ledger/types.js';
import type { Cache } from './cache.js';
import { loginToken, type TokenOptions } from './login-token.js';
import { isCatalogReply, isStatementReply, isWireError } from './reply-shapes.js';
import { createStatementCache } from './statement-cache.js';

/** The server may wait 10 s on DPI before it answers, and in a sync it may do so several times. */
const CALL_TIMEOUT_MS = 20_000;
const SYNC_TIMEOUT_MS = 60_000;
/** A reply holds a whole catalog or history, where DPI's holds a page. */
const MAX_REPLY_BYTES = 16_000_000;

export interface RemoteOptions extends TokenOptions {
  serverUrl: string;
  serverUrlDev?: string;
  products?: ProductTable;
  fetch?: typeof fetch;
}

const revive = (error: WireError): CheckoutError => new CheckoutError(error.code, error.message, error);

/** The engine on the seller's server. `standalone` is the TV's own ledger, which is only ever read. */
export function createRemoteBackend(
  appId: string,
  options: RemoteOptions,
  cache: Cache,
  standalone: LedgerStore,
): Backend {
  const { serverUrl, serverUrlDev, fetch, products } = options;
  const statements = createStatementCache(appId, cache, products);
  const carriedOver = new Set<string>();
  const keyOf = (customer: Customer): string => scopeKey({ appId, ...customer });

  async function post(call: string, viewer: Viewer, request?: object): Promise<Reply> {
    const path = `v1/${call}`;
    const send = (token: string): Promise<HttpReply> =>
      postJson({
        baseUrl: (viewer.zone === 'DEV' && serverUrlDev) || serverUrl,
        path,
        body: { appId, protocol: PROTOCOL, ...viewer, ...request },
        headers: token ? { Authorization: `Bearer ${token}` } : {},
        maxBytes: MAX_REPLY_BYTES,
        timeoutMs: call === 'sync' ? SYNC_TIMEOUT_MS : CALL_TIMEOUT_MS,
        fetch,
      });
    const token = request ? await loginToken(options, false) : '';
    let answer = await send(token);
    if (request && answer.status === 401) {
      // The token may have expired on its way, or the app may have renewed it since.
      const renewed = await loginToken(options, true);
      if (renewed !== token) answer = await send(renewed);
    }
    const { status, body } = answer;
    const reply = parseFields(body);
    if (status !== 200) throw isWireError(reply?.error) ? revive(reply.error) : badStatus(path, status);
    if ((request ? isStatementReply : isCatalogReply)(reply)) return reply;
    throw badResponse(path, 'is not from a checkout server');
  }

  async function ask<Call extends keyof Requests>(
    call: Call,
    customer: Customer,
    request: Requests[Call],
  ): Promise<Reply> {
    const reply = await post(call, customer, request);
    statements.set(customer, reply.statement);
    return reply;
  }

  const statementIn = (reply: Reply): Statement => reply.statement;
  const problemsIn = ({
    problems = [],
    error,
  }: Reply): { problems: CheckoutError[]; error: CheckoutError | undefined } => ({
    problems: problems.map(revive),
    error: error && revive(error),
  });

  /** Offered once a launch. The server makes a repeat harmless. */
  async function carryOver(customer: Customer): Promise<Reply | undefined> {
    const ledger = await standalone.read({ appId, ...customer });
    const invoiceIds = Array.from(ledger.entries.values())
      .filter((entry) => entry.grant?.credit && !entry.refunded)
      .sort((a, b) => a.orderedAt - b.orderedAt)
      .map((entry) => entry.invoiceId)
      .slice(-MAX_LISTED_IDS);
    const claim = { invoiceIds, balances: Array.from(balancesOf(ledger)) };
    const reply = invoiceIds.length ? await ask('carry-over', customer, claim) : undefined;
    carriedOver.add(keyOf(customer));
    return reply;
  }

  /** The server's settings say what a product grants. How the screens show it is also the app's to say. */
  function withCurrentSettings(product: Product): Product {
    const { presentation } = withPresentation(product, own(products, product.id));
    return { ...product, presentation };
  }

  /** An earlier version of the app may have sold without a server. Of two copies of a plan, the server's counts. */
  async function plansOfOthers(customer: Customer): Promise<LedgerEntry[]> {
    const stored = await standalone.plansOfOthers?.({ appId, ...customer }).catch(() => undefined);
    const plans = new Map(currentEntries(stored || [], products).map((plan) => [plan.invoiceId, plan]));
    for (const other of statements.others(customer)) {
      for (const entry of statements.get(other)?.entries || []) plans.set(entry.invoiceId, entry);
    }
    return Array.from(plans.values());
  }

  return {
    setsPrices: true,
    plansOfOthers,
    async catalog({ zone, country }) {
      const reply = await post('catalog', { zone, country });
      return { products: reply.products.map(withCurrentSettings), ...problemsIn(reply) };
    },
    withCurrentSettings,
    lastKnown: async (customer) => statements.get(customer),
    async sync(customer, { resting }) {
      const reply = await ask('sync', customer, { resting: resting.slice(-MAX_LISTED_IDS) });
      const report = { resting: [], ...reply, ...problemsIn(reply) };
      if (reply.carryOver && !carriedOver.has(keyOf(customer))) {
        try {
          report.statement = statementIn((await carryOver(customer)) || reply);
        } catch (cause) {
          report.problems.push(toCheckoutError(cause));
        }
      }
      return report;
    },
    placeOrder: (customer, orderId, { id }, replaces) =>
      ask('order', customer, { orderId, productId: id, replaces }).then(statementIn),
    reportPayment: (customer, orderId, report) =>
      ask('payment', customer, { orderId, ...report }).then(statementIn),
    spend: (customer, balance, amount, requestId) =>
      ask('spend', customer, { balance, amount, requestId }).then(statementIn),
    cancelSubscription: (customer, invoiceId) => ask('cancel', customer, { invoiceId }).then(statementIn),
  };
}
