import type { DpiPath } from '../dpi/types.js';
import { demand, demandOneOf } from './demand.js';

const LISTS: readonly DpiPath[] = ['cont/list', 'invoice/list'];
const ABOUT_ONE: readonly DpiPath[] = ['invoice/verify', 'invoice/apply', 'subscription/cancel'];
export const DPI_PATHS: readonly DpiPath[] = [...LISTS, ...ABOUT_ONE];

const DEFAULT_LATENCY_MS = 3000;
/** Timers fire at once when given more. */
const MAX_DELAY_MS = 2 ** 31 - 1;

interface FaultKind {
  readonly calls: readonly DpiPath[];
  /** An oddity is a correct, correctly signed reply in an unusual form. */
  readonly kind: 'failure' | 'oddity';
}

const failure = (calls = DPI_PATHS): FaultKind => ({ calls, kind: 'failure' });
const replyVariant = (calls = DPI_PATHS): FaultKind => ({ calls, kind: 'oddity' });

/**
 * Every fault, with the calls that it applies to. A call takes the oldest failure that waits for it. An oddity
 * waits for a reply that can show it, and a call made while offline uses none up.
 */
export const FAULTS = {
  /** The connection drops before DPI hears the call. */
  'network-error': failure(),
  /** The call takes effect, and then the connection drops: over HTTP, just after the headers. */
  'lost-reply': failure(),
  /** The call never arrives, and is never answered. */
  hang: failure(),
  /** The right reply, late. It goes along with any other fault. */
  latency: failure(),
  /** `CPStatus` 990008. */
  refuse: failure(),
  /** An HTML page with HTTP 502. Through `webapis.billing` it arrives as `apiResult`. */
  'html-error': failure(),
  /** An HTML page with HTTP 200, as from a captive portal. */
  'html-page': failure(),
  /** The call takes effect, and half of the reply arrives. */
  'cut-off-json': failure(),
  /** A page with a wrong check value. */
  'bad-check-value': failure(LISTS),
  /** Success for another `InvoiceID`, with no effect. */
  'other-invoice': failure(ABOUT_ONE),
  /** The first page with `hasNext:TRUE`, whichever page is asked for. `times` counts whole lists. */
  'endless-pages': failure(LISTS),
  /** The call takes effect, and the reply is padded to over 2 MiB. */
  'huge-body': failure(),
  /** Numbers and booleans as strings. */
  strings: replyVariant(),
  /** `null` for an empty list. */
  'null-list': replyVariant(LISTS),
  /** No field for an empty list. */
  'missing-list': replyVariant(LISTS),
  /** An object for a list of one row. */
  'single-object': replyVariant(LISTS),
  /** `Your Invoice Not Found.` with its full stop, whatever `emptyHistoryFullStop` says. */
  'not-found-full-stop': replyVariant(['invoice/list']),
  /** Extra fields at every level. */
  'unknown-fields': replyVariant(),
  /** An extra row with `ItemType` 99. `times` counts whole lists. */
  'unknown-type': replyVariant(LISTS),
  /** `SubsStatus` 99 on each subscription. */
  'unknown-status': replyVariant(['invoice/list', 'subscription/cancel']),
  /** Each page's last row again on the next. `times` counts whole lists. */
  'repeated-row': replyVariant(LISTS),
  /** An extra row with no usable type or price. `times` counts whole lists. */
  'unreadable-row': replyVariant(LISTS),
} as const;

export type FaultName = keyof typeof FAULTS;

export interface Fault {
  /** `*` is any call that the fault applies to. */
  call: DpiPath | '*';
  fault: FaultName;
  /** 1 unless set. It may be `Infinity`. */
  times?: number;
  /** How long the fault holds up the call, in real time. 3,000 for `latency`, else 0. */
  ms?: number;
}

export type WaitingFault = Required<Fault>;

export function checkFault(wanted: Fault): WaitingFault {
  demand(Boolean(wanted), 'injectFault takes { call, fault }.');
  const { call, fault, times = 1, ms = fault === 'latency' ? DEFAULT_LATENCY_MS : 0 } = wanted;
  demandOneOf('injectFault\'s "fault"', fault, Object.keys(FAULTS));
  demandOneOf('injectFault\'s "call"', call, ['*', ...DPI_PATHS]);
  const { calls } = FAULTS[fault];
  demand(
    call === '*' || calls.includes(call),
    `The fault "${fault}" cannot apply to ${call}, only to ${calls.join(', ')}.`,
  );
  demand(
    times === Infinity || (Number.isInteger(times) && times > 0),
    `injectFault's "times" takes a whole number from 1, or Infinity, not ${times}.`,
  );
  demand(
    Number.isFinite(ms) && ms >= 0 && ms <= MAX_DELAY_MS,
    `injectFault's "ms" takes 0 to ${MAX_DELAY_MS}, not ${ms}.`,
  );
  return { call, fault, times, ms };
}

/** Uses up one turn of the oldest waiting fault that suits the call. */
export function takeFault(
  waiting: WaitingFault[],
  path: DpiPath,
  suits: (fault: FaultName) => boolean,
): WaitingFault | undefined {
  const found = waiting.find(
    ({ call, fault }) =>
      (call === '*' || call === path) && FAULTS[fault].calls.includes(path) && suits(fault),
  );
  if (found && --found.times === 0) waiting.splice(waiting.indexOf(found), 1);
  return found;
}
