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

/** Every fault, with the calls that it applies to. */
export const FAULTS = {
  'network-error': failure(),
  'lost-reply': failure(),
  hang: failure(),
  latency: failure(),
  refuse: failure(),
  'html-error': failure(),
  'html-page': failure(),
  'cut-off-json': failure(),
  'bad-check-value': failure(LISTS),
  'other-invoice': failure(ABOUT_ONE),
  'endless-pages': failure(LISTS),
  'huge-body': failure(),
  strings: replyVariant(),
  'null-list': replyVariant(LISTS),
  'missing-list': replyVariant(LISTS),
  'single-object': replyVariant(LISTS),
  'not-found-full-stop': replyVariant(['invoice/list']),
  'unknown-fields': replyVariant(),
  'unknown-type': replyVariant(LISTS),
  'unknown-status': replyVariant(['invoice/list', 'subscription/cancel']),
  'repeated-row': replyVariant(LISTS),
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
