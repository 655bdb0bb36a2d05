import type { Kysely } from 'kysely';
import { CheckoutError } from '../../base/error.js';
import type { Customer } from '../../checkout/engine/ports.js';
import { pageOf } from '../database/page.js';
import { settle } from '../dynamic/settle.js';
import { readHoldings } from '../entitlements/holdings.js';
import { resendEvent, resendFailedEvents } from '../events/resend.js';
import { listEvents } from '../events/store.js';
import type { EventDb } from '../events/tables.js';
import type { GalaxyStore } from '../galaxy-store/types.js';
import { toWire } from '../http/replies.js';
import { readLedger } from '../ledger/read.js';
import type { LedgerTables } from '../ledger/tables.js';
import { cancelSubscription } from '../refresh/cancel.js';
import { queueOf } from '../scheduler/jobs.js';
import type { Services } from '../services.js';
import type { Wallet } from '../wallet/types.js';
import { readCustomer } from './customer.js';
import { eraseCustomer } from './erase.js';
import { adjust } from './gifts.js';
import { heldInvoices } from './invoices.js';
import { badRequest, OPERATION_NAMES, parseRequest } from './schemas.js';
import type { Operations, RequestOf } from './types.js';

export interface Receivers {
  galaxyStore?: GalaxyStore;
  wallet?: Wallet;
}

/** The operations, for requests that have been checked. */
type Handlers = { [Name in keyof Operations]: (request: RequestOf<Name>) => ReturnType<Operations[Name]> };

function turnedOn<Receiver>(receiver: Receiver | undefined, name: string): Receiver {
  if (receiver) return receiver;
  throw new CheckoutError(
    'invalid-settings',
    `${name} is not set up on this server. See docs/notifications.md.`,
  );
}

function createHandlers(services: Services, receivers: Receivers): Handlers {
  const { config, database, scopeOf, engineWith, storeWith } = services;
  const { zone } = config;
  const queue = queueOf(config);
  const galaxyStore = (): GalaxyStore => turnedOn(receivers.galaxyStore, 'The Galaxy Store');
  const entitlements: Handlers['entitlements'] = ({ customerId }) => readHoldings(services, customerId);

  async function withCountry({ customerId, country }: RequestOf<'refresh'>): Promise<Customer> {
    const stored = (db: Kysely<LedgerTables>) => readLedger(db, scopeOf(customerId));
    const known = country ?? (await database.query(stored))?.country;
    if (known) return { zone, customerId, country: known };
    throw badRequest(
      'DPI needs a country, and the server has none for this customer. Give "country", such as "US".',
    );
  }

  return {
    customer: (request) => readCustomer(services, request),
    entitlements,
    async refresh(request) {
      const customer = await withCountry(request);
      const engine = engineWith({ country: request.country, mustExist: !request.country });
      const { problems } = await engine.sync(customer, { resting: [], background: true });
      return { ...(await entitlements(request)), problems: problems.map(toWire) };
    },
    grant: (request) => adjust(services, 'grant', request).then(() => entitlements(request)),
    revoke: (request) => adjust(services, 'revoke', request).then(() => entitlements(request)),
    async spend({ customerId, balance, amount, requestId }) {
      // A spend never reaches DPI, so it needs no country.
      await engineWith({}).spend({ zone, customerId, country: '' }, balance, amount, requestId);
      return entitlements({ customerId });
    },
    async cancel(request) {
      await cancelSubscription(services, await withCountry(request), request.invoiceId);
      return entitlements(request);
    },
    erase: async ({ customerId }) => ({ erased: await eraseCustomer(services, customerId) }),

    async events({ customerId, status, ...page }) {
      const filter = { scope: customerId ? scopeOf(customerId) : undefined, status, ...pageOf(page) };
      return { events: await database.query((db: EventDb) => listEvents(db, queue, filter)) };
    },
    async resend({ eventId, failed }) {
      if (!eventId === !failed) throw badRequest('resend takes "eventId", or "failed": true.');
      return {
        resent: await (eventId ? resendEvent(services, eventId).then(() => 1) : resendFailedEvents(services)),
      };
    },

    held: async (page) => ({
      invoices: await database.query((db: Kysely<LedgerTables>) => heldInvoices(db, queue, pageOf(page))),
    }),
    async settle({ customerId, ...settlement }) {
      await storeWith({ mustExist: true }).update(scopeOf(customerId), (ledger) =>
        settle(ledger, settlement, config.dynamicProducts),
      );
      return entitlements({ customerId });
    },

    galaxyEvents: async (filter) => ({ events: await galaxyStore().events(filter) }),
    async galaxyAssign({ eventId, customerId }) {
      await galaxyStore().assignCustomer(eventId, customerId);
      return entitlements({ customerId });
    },
    async walletCards({ cardId, refId, ...page }) {
      const wallet = turnedOn(receivers.wallet, 'Samsung Wallet');
      if (cardId === undefined && refId === undefined) return { cards: await wallet.cardStates(page) };
      if (cardId === undefined || refId === undefined) throw badRequest('"cardId" and "refId" go together.');
      const card = await wallet.cardState(cardId, refId);
      return { cards: card ? [card] : [] };
    },
  };
}

/** What the routes, the embedded server's methods and the `customer` command all call. */
export function createOperations(services: Services, receivers: Receivers): Operations {
  const handlers = createHandlers(services, receivers);
  const checked =
    <Name extends keyof Operations>(name: Name) =>
    async (request: unknown = {}) =>
      handlers[name](parseRequest(name, request));
  return Object.fromEntries(OPERATION_NAMES.map((name) => [name, checked(name)])) as unknown as Operations;
}
