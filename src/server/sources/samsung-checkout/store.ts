import { type CheckoutError, toCheckoutError } from '../../../base/error.js';
import { type EngineOptions, unknownSubscription } from '../../../checkout/engine/engine.js';
import type { Backend, LedgerStore, SyncReport, SyncRequest } from '../../../checkout/engine/ports.js';
import {
  EMPTY_LEDGER,
  type Ledger,
  type LedgerChange,
  type LedgerEntry,
} from '../../../checkout/ledger/ledger.js';
import type { Statement } from '../../../checkout/ledger/statement.js';
import { mayCharge } from '../../../checkout/ledger/subscriptions.js';
import { type Buyer, createDpiClient } from '../../../dpi/client.js';
import { httpTransport } from '../../../dpi/transport.js';
import type { ServerContext } from '../../core/feature.js';
import type { WriteOptions } from '../../core/ledger/ledgers.js';
import { type Call, UnknownCustomer } from '../../core/ledger/update.js';
import { customerTag, errorFields } from '../../platform/log/fields.js';
import { createDpiHealth, createDpiLimit, type DpiHealth, type DpiLimit } from './dpi-calls.js';
import { createDynamicEngine } from './dynamic/engine.js';
import { observeDynamic } from './dynamic/observe.js';
import type { SamsungConfig } from './options.js';
import { createTransfers, type Transfers } from './transfers.js';

const LOGGED_PROBLEMS = 5;
/** How long DPI's word that it has cancelled a plan counts for more than a list that still shows it renewing. */
const LIST_LAG_MS = 24 * 3_600_000;

export interface EngineChoices extends WriteOptions {
  /** Set by a job, whose calls then wait their turn within `refreshRate`. */
  signal?: AbortSignal;
  /** Runs under the ledger's lock before each change, and may throw. */
  check?(ledger: Ledger): void;
}

/** Samsung Checkout, over the server's ledgers. */
export interface SamsungStore {
  limit: DpiLimit;
  health: DpiHealth;
  transfers: Transfers;
  /** An engine keeps nothing, so one is made for each piece of work. This one calls DPI about no customer. */
  engine(choices: EngineChoices): Backend;
  sync(buyer: Buyer, request: SyncRequest, choices: EngineChoices): Promise<SyncReport>;
  /** Reads a customer's invoices with no viewer there. The commit schedules the next read. */
  read(buyer: Buyer, choices: EngineChoices): Promise<CheckoutError[]>;
  /** Without `by` it is the viewer who asks. */
  cancel(buyer: Buyer, invoiceId: string, by?: Call): Promise<Statement>;
}

/** Keeps a list that lags a cancellation from taking the plan up again. One that shows a new payment is believed. */
function withCancellations(ledger: Ledger, change: LedgerChange, now: number): LedgerChange {
  const entries = change.entries?.map((entry): LedgerEntry => {
    const known = ledger.entries.get(entry.invoiceId);
    if (!known?.subscription) return entry;
    if (change.syncedAt === undefined)
      return mayCharge(known) && !mayCharge(entry) ? { ...entry, cancelledAt: now } : entry;
    if (!known.cancelledAt) return entry;
    const lags =
      mayCharge(entry) && (entry.endsAt ?? 0) <= (known.endsAt ?? 0) && now < known.cancelledAt + LIST_LAG_MS;
    return lags ? known : { ...entry, cancelledAt: undefined };
  });
  return { ...change, entries };
}

export function createSamsungStore(context: ServerContext, config: SamsungConfig): SamsungStore {
  const { ledgers, database, backgroundDatabase } = context;
  const { appId, zone, products, dynamicProducts, securityKey, verifyCheckValues, now, logger } = config;
  const limit = createDpiLimit(httpTransport(zone, config), config);
  const health = createDpiHealth(context);
  const transfers = createTransfers(context);
  const observeTitles = observeDynamic(dynamicProducts);

  function engine(
    { signal, check, ...options }: EngineChoices,
    customerId?: string,
    alreadyRead?: Ledger,
  ): Backend {
    const transport = signal ? limit.inBackground(signal) : limit.forViewers;
    const client = health.watch(
      createDpiClient({ appId, securityKey, verifyCheckValues, transport }),
      signal,
    );
    const stored = ledgers.forEngine({ ...options, background: !!signal });
    let [known, unused] = [EMPTY_LEDGER, alreadyRead];
    const store: LedgerStore = {
      async read(scope) {
        known = unused ?? (await stored.read(scope));
        unused = undefined;
        return known;
      },
      update: (scope, change, requestId) =>
        stored.update(
          scope,
          (ledger) => {
            check?.(ledger);
            return withCancellations(ledger, change(ledger), now());
          },
          requestId,
        ),
    };
    const view =
      customerId === undefined
        ? undefined
        : transfers.viewOf(customerId, () => known, client, signal ? backgroundDatabase : database);
    const observe: EngineOptions['observe'] = (ledger, sales, ...rest) =>
      observeTitles(ledger, view?.adjust(ledger, sales) ?? sales, ...rest);
    return createDynamicEngine(
      { appId, products, store, now, observe, dpi: () => view?.dpi ?? client },
      dynamicProducts,
    );
  }

  async function sync(buyer: Buyer, request: SyncRequest, choices: EngineChoices): Promise<SyncReport> {
    const stored = await ledgers.read(buyer.customerId, { background: !!choices.signal });
    if (!stored && choices.mustExist) throw new UnknownCustomer();
    const backend = engine(choices, buyer.customerId, stored?.ledger ?? EMPTY_LEDGER);
    return backend.sync({ ...buyer, zone }, { ...request, knownCountry: stored?.country });
  }

  async function read(buyer: Buyer, choices: EngineChoices): Promise<CheckoutError[]> {
    const { problems } = await sync(buyer, { resting: [], background: true }, choices);
    if (problems.length && choices.signal?.aborted === false) {
      const errors = problems.slice(0, LOGGED_PROBLEMS).map((error) => errorFields(error, buyer.customerId));
      logger.warn({ customer: customerTag(buyer.customerId), errors }, 'refreshed with problems');
    }
    return problems;
  }

  /** DPI may have acted though its reply never came, so then its list decides. */
  async function cancel(buyer: Buyer, invoiceId: string, by?: Call): Promise<Statement> {
    const { customerId, country } = buyer;
    function requireOwn({ entries }: Ledger): LedgerChange {
      const entry = entries.get(invoiceId);
      // Support can still stop a moved plan for the customer who pays for it.
      if (entry?.transfer === 'out' && (!by || entry.ended)) throw unknownSubscription(invoiceId);
      return {};
    }
    // First, so that the list is also read after a kill, or when a call that timed out is carried out later.
    await ledgers.update(customerId, requireOwn, { country, cancelling: invoiceId, by });
    const choices = { country, mustExist: true };
    try {
      return await engine(choices, customerId).cancelSubscription({ ...buyer, zone }, invoiceId);
    } catch (error) {
      if (toCheckoutError(error).code === 'unknown-subscription') throw error;
      const report = await sync(buyer, { resting: [], background: true }, choices).catch(() => undefined);
      const listed = report?.statement.entries.find((one) => one.invoiceId === invoiceId);
      if (report && listed && !mayCharge(listed)) return report.statement;
      throw error;
    }
  }

  return { limit, health, transfers, engine, sync, read, cancel };
}
