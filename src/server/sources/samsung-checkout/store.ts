import { type CheckoutError, toCheckoutError } from '../../../base/error.js';
import type { Backend } from '../../../checkout/engine/ports.js';
import type { Statement } from '../../../checkout/ledger/statement.js';
import { mayCharge } from '../../../checkout/ledger/subscriptions.js';
import { type Buyer, createDpiClient } from '../../../dpi/client.js';
import { httpTransport } from '../../../dpi/transport.js';
import type { ServerContext } from '../../core/feature.js';
import type { WriteOptions } from '../../core/ledger/ledgers.js';
import type { Call } from '../../core/ledger/update.js';
import { customerTag, errorFields } from '../../platform/log/fields.js';
import { createDpiLimit, type DpiLimit } from './dpi-limit.js';
import { createDynamicEngine } from './dynamic/engine.js';
import type { SamsungConfig } from './options.js';

const LOGGED_PROBLEMS = 5;

export interface EngineChoices extends WriteOptions {
  /** Set by a job, whose calls then wait their turn within `refreshRate`. */
  signal?: AbortSignal;
}

/** Samsung Checkout, over the server's ledgers. */
export interface SamsungStore {
  limit: DpiLimit;
  /** An engine keeps nothing, so one is made for each piece of work. */
  engine(choices: EngineChoices): Backend;
  /** Reads a customer's invoices with no viewer there. The commit schedules the next read. */
  read(buyer: Buyer, choices: EngineChoices): Promise<CheckoutError[]>;
  cancel(buyer: Buyer, invoiceId: string, by?: Call): Promise<Statement>;
}

export function createSamsungStore({ ledgers, metrics }: ServerContext, config: SamsungConfig): SamsungStore {
  const { appId, zone, products, securityKey, verifyCheckValues, now, logger } = config;
  const calls = metrics.counter('dpi_calls_total', 'Calls to DPI, by whether it answered.', 'path', 'result');
  const send = httpTransport(zone, config);
  const limit = createDpiLimit(async (path, request) => {
    try {
      const answer = await send(path, request);
      calls.inc({ path, result: 'ok' });
      return answer;
    } catch (error) {
      calls.inc({ path, result: toCheckoutError(error).code });
      throw error;
    }
  }, config);

  function engine({ signal, ...options }: EngineChoices): Backend {
    const transport = signal ? limit.inBackground(signal) : limit.forViewers;
    const dpi = createDpiClient({ appId, securityKey, verifyCheckValues, transport });
    const store = ledgers.forEngine({ ...options, background: !!signal });
    return createDynamicEngine({ appId, products, store, now, dpi: () => dpi }, config.dynamicProducts);
  }

  async function read(buyer: Buyer, choices: EngineChoices): Promise<CheckoutError[]> {
    const { problems } = await engine(choices).sync({ ...buyer, zone }, { resting: [], background: true });
    if (problems.length && choices.signal?.aborted === false) {
      const errors = problems.slice(0, LOGGED_PROBLEMS).map((error) => errorFields(error, buyer.customerId));
      logger.warn({ customer: customerTag(buyer.customerId), errors }, 'refreshed with problems');
    }
    return problems;
  }

  /** DPI may have acted though its reply never came, so then its list decides. */
  async function cancel(buyer: Buyer, invoiceId: string, by?: Call): Promise<Statement> {
    const { customerId, country } = buyer;
    // First, so that the list is also read after a kill, or when a call that timed out is carried out later.
    await ledgers.touch(customerId, { country, cancelling: invoiceId, by });
    const backend = engine({ country, mustExist: true });
    try {
      return await backend.cancelSubscription({ ...buyer, zone }, invoiceId);
    } catch (error) {
      if (toCheckoutError(error).code === 'unknown-subscription') throw error;
      const report = await backend
        .sync({ ...buyer, zone }, { resting: [], background: true })
        .catch(() => undefined);
      const listed = report?.statement.entries.find((one) => one.invoiceId === invoiceId);
      if (report && listed && !mayCharge(listed)) return report.statement;
      throw error;
    }
  }

  return { limit, engine, read, cancel };
}
