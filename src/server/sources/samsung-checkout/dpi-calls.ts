import { setTimeout as sleep } from 'node:timers/promises';
import { type CheckoutError, toCheckoutError } from '../../../base/error.js';
import type { DpiClient } from '../../../dpi/client.js';
import type { DpiPath, Transport } from '../../../dpi/types.js';
import type { DpiStatus, ServerContext } from '../../core/feature.js';
import { backoff, untilAborted } from '../../platform/waiting.js';
import type { SamsungConfig } from './options.js';

/** However busy the TVs are, background calls keep a quarter of their rate. */
const MOST_TURNS_GIVEN_UP = 3;
const MOST_AT_ONCE = 16;
const FAILURES_BEFORE_PAUSE = 5;
const FIRST_PAUSE_MS = 2000;
const LONGEST_PAUSE_MS = 60_000;

export interface DpiLimit {
  /** Never waits, and takes a turn from the background. */
  forViewers: Transport;
  inBackground(signal: AbortSignal): Transport;
  /** How many customers may be refreshed at this moment: none while DPI is given a rest, and then one. */
  atOnce(): number;
}

export function createDpiLimit(
  transport: Transport,
  { refreshRate, now }: Pick<SamsungConfig, 'refreshRate' | 'now'>,
): DpiLimit {
  let nextTurn = 0;
  let viewerCalls = 0;
  let failures = 0;
  let pauses = 0;
  let pausedUntil = 0;

  const call: Transport = async (path, request) => {
    const reply = await transport(path, request);
    failures = pauses = pausedUntil = 0;
    return reply;
  };

  async function takeTurn(signal: AbortSignal): Promise<void> {
    const turn = Math.max(nextTurn, performance.now());
    nextTurn = turn + ((1 + Math.min(viewerCalls, MOST_TURNS_GIVEN_UP)) * 1000) / refreshRate;
    viewerCalls = 0;
    await sleep(Math.max(0, turn - performance.now()), undefined, { signal });
  }

  return {
    forViewers(path, request) {
      viewerCalls++;
      return call(path, request);
    },
    inBackground: (signal) => async (path, request) => {
      await takeTurn(signal);
      try {
        return await untilAborted(call(path, request), signal);
      } catch (error) {
        if (++failures >= FAILURES_BEFORE_PAUSE && now() >= pausedUntil) {
          pausedUntil = now() + backoff(pauses++, FIRST_PAUSE_MS, LONGEST_PAUSE_MS);
        }
        throw error;
      }
    },
    atOnce() {
      if (failures >= FAILURES_BEFORE_PAUSE) return now() < pausedUntil ? 0 : 1;
      // About half a second of turns, so that a payment check never stands in a long line.
      return Math.min(Math.ceil(refreshRate / 2), MOST_AT_ONCE);
    },
  };
}

/** One refusal may be about one customer or country. */
const REFUSALS_IN_A_ROW = 3;
const LOG_EVERY_MS = 60_000;
const KEY_ADVICE =
  'Check that DPI_SECURITY_KEY (securityKey) is the key of this appId and zone. Until then nothing is sold or delivered.';

export interface DpiHealth {
  /** The same client, with the outcome of each call counted. `signal` marks those that a shutdown cut off. */
  watch(dpi: DpiClient, signal?: AbortSignal): DpiClient;
  status(): DpiStatus;
}

/** DPI refuses with HTTP 200, so outcomes are taken after its reply has been read. */
export function createDpiHealth({ config: { now, logger }, metrics }: ServerContext): DpiHealth {
  const calls = metrics.counter('dpi_calls_total', 'Calls to DPI, by their outcome.', 'path', 'result');
  const keyRefused = metrics.gauge(
    'dpi_key_refused',
    '1 while DPI refuses the calls that are signed with the key.',
  );
  const status: DpiStatus = { state: 'unknown' };
  // Until DPI has taken the key, one refusal is enough to doubt it.
  let refusals = REFUSALS_IN_A_ROW - 1;
  let loggedAt = -Infinity;

  function note(path: DpiPath, error?: CheckoutError): void {
    calls.inc({ path, result: error?.code ?? 'ok' });
    const isRefusal = error?.code === 'dpi-refused' || error?.code === 'bad-check-value';
    // Only the two lists are signed.
    if (path.endsWith('/list') && (isRefusal || !error)) refusals = error ? refusals + 1 : 0;
    const refusesKey = refusals >= REFUSALS_IN_A_ROW;
    keyRefused.set(Number(refusesKey));
    status.state = error && !isRefusal ? 'failing' : 'answering';
    if (refusesKey) status.state = 'refusing-key';
    // DPI's own words may name a customer.
    if (error)
      Object.assign(status, {
        lastFailureAt: now(),
        error: [error.code, error.samsungCode].join(' ').trim(),
      });
    else status.lastAnswerAt = now();

    if (!refusesKey || !isRefusal || Math.abs(now() - loggedAt) < LOG_EVERY_MS) return;
    loggedAt = now();
    logger.error({ path, error: status.error, advice: KEY_ADVICE }, 'DPI refuses the security key');
  }

  function watch(dpi: DpiClient, signal?: AbortSignal): DpiClient {
    function counted<Given extends unknown[], Result>(
      path: DpiPath,
      call: (...given: Given) => Promise<Result>,
    ): typeof call {
      return async (...given) => {
        try {
          const result = await call(...given);
          note(path);
          return result;
        } catch (error) {
          if (!signal?.aborted) note(path, toCheckoutError(error));
          throw error;
        }
      };
    }
    return {
      listItems: counted('cont/list', dpi.listItems),
      listInvoices: counted('invoice/list', dpi.listInvoices),
      verify: counted('invoice/verify', dpi.verify),
      apply: counted('invoice/apply', dpi.apply),
      cancelSubscription: counted('subscription/cancel', dpi.cancelSubscription),
    };
  }

  return { watch, status: () => ({ ...status }) };
}
