import { setTimeout as sleep } from 'node:timers/promises';
import type { Transport } from '../../../dpi/types.js';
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
