import type { DpiPath } from '../../dpi/types.js';
import { DPI_PATHS, FAULTS, type FaultName } from '../faults.js';
import { element } from '../page/dom.js';
import { counted } from '../page/words.js';
import { DAY } from '../time.js';
import type { Sandbox } from '../types.js';
import { action, enabled, field, heading, hint, menu, type Part, row, switches } from './widgets.js';

const LABELS: Record<FaultName, string> = {
  'network-error': 'Never arrives',
  'lost-reply': 'Takes effect, reply lost',
  hang: 'Hangs',
  latency: 'Slow',
  refuse: 'Refused',
  'html-error': 'HTML error, 502',
  'html-page': 'Captive portal, 200',
  'cut-off-json': 'Cut-off JSON',
  'bad-check-value': 'Bad check value',
  'other-invoice': 'Reply for another invoice',
  'endless-pages': 'Endless pages',
  'huge-body': 'Huge body',
  strings: 'Odd: all values as strings',
  'null-list': 'Odd: empty list is null',
  'missing-list': 'Odd: empty list is missing',
  'single-object': 'Odd: one row, no array',
  'not-found-full-stop': 'Odd: “Not Found.”',
  'unknown-fields': 'Odd: unknown fields',
  'unknown-type': 'Odd: row of unknown type',
  'unknown-status': 'Odd: unknown status',
  'repeated-row': 'Odd: repeated row',
  'unreadable-row': 'Odd: unreadable row',
};

const callLabel = (call: string): string => (call === '*' ? 'Any call' : call);

function faultsFor(call: DpiPath | '*'): FaultName[] {
  return (Object.keys(FAULTS) as FaultName[]).filter(
    (name) => call === '*' || FAULTS[name].calls.includes(call),
  );
}

export function faultsPart(sandbox: Sandbox): Part {
  const draft: { call: DpiPath | '*'; fault: FaultName } = { call: '*', fault: 'network-error' };
  const inject = (label: string, times: number): HTMLElement =>
    action(label, () => sandbox.injectFault({ ...draft, times }));

  function chooseCall(call: DpiPath | '*'): void {
    draft.call = call;
    if (!faultsFor(call).includes(draft.fault)) draft.fault = 'network-error';
  }

  return {
    shows: () => [draft, sandbox.faults()],
    draw() {
      const calls = (['*', ...DPI_PATHS] as const).map((call) => [callLabel(call), call] as const);
      const faults = faultsFor(draft.call).map((name) => [LABELS[name], name] as const);
      const waiting = sandbox
        .faults()
        .map(({ call, fault, times }) =>
          element(
            'li',
            { class: 'sbx-heading' },
            element('strong', { class: 'sbx-warning' }, LABELS[fault]),
            element(
              'span',
              {},
              `${callLabel(call)} · ${times === Infinity ? 'always' : counted(times, 'time')}`,
            ),
          ),
        );
      return [
        heading('DPI calls'),
        field('Call', menu('Call', calls, draft.call, chooseCall)),
        field(
          'Fault',
          menu('Fault', faults, draft.fault, (fault) => Object.assign(draft, { fault })),
        ),
        field('Inject', inject('Once', 1), inject('3 times', 3), inject('Always', Infinity)),
        waiting.length > 0
          ? element('ul', { 'aria-label': 'Waiting faults' }, ...waiting)
          : hint('No fault is waiting. A variant reply is a correct one, in an unusual form.'),
        row(enabled(waiting.length > 0, action('Clear faults', sandbox.clearFaults))),
      ];
    },
  };
}

export function renewalsPart(sandbox: Sandbox): Part {
  return {
    shows: () => [sandbox.status().renewalDelay, sandbox.status().renewalDelayAnnounced],
    draw() {
      const { renewalDelay, renewalDelayAnnounced: announced } = sandbox.status();
      return [
        heading('Late renewals'),
        switches(
          'Charged',
          [
            ['On time', 0],
            ['+6 hours', DAY / 4],
            ['+2 days', 2 * DAY],
            ['+5 days', 5 * DAY],
          ],
          renewalDelay,
          (ms) => sandbox.setRenewalDelay(ms, { announced }),
        ),
        switches(
          'Announced',
          [
            ['Yes', true],
            ['No', false],
          ],
          announced,
          (choice) => sandbox.setRenewalDelay(renewalDelay, { announced: choice }),
        ),
      ];
    },
  };
}

export function tvFaultsPart(sandbox: Sandbox): Part {
  return {
    shows: () => [sandbox.status().storage, sandbox.status().tvClockError],
    draw: () => [
      heading('On the TV'),
      switches(
        'Storage',
        [
          ['Working', 'working'],
          ['Full', 'full'],
          ['Unavailable', 'unavailable'],
        ],
        sandbox.status().storage,
        sandbox.setStorage,
      ),
      switches(
        'TV’s clock',
        [
          ['−1 year', -365 * DAY],
          ['−1 day', -DAY],
          ['Right', 0],
          ['+1 day', DAY],
          ['+1 year', 365 * DAY],
        ],
        sandbox.status().tvClockError,
        sandbox.setTvClockError,
      ),
    ],
  };
}

export function sellerFaultsPart({ login, web }: Sandbox): Part {
  return {
    shows: () => [login.fault(), web.fault()],
    draw: () => [
      heading('On your side'),
      switches(
        'Login',
        [
          ['Up', null],
          ['Down', 'down'],
          ['Slow down', 'slow-down'],
          ['Reply lost', 'lost-reply'],
        ],
        login.fault(),
        login.setFault,
      ),
      switches(
        'Website',
        [
          ['Up', null],
          ['Down', 'down'],
          ['Hangs', 'hang'],
        ],
        web.fault(),
        web.setFault,
      ),
    ],
  };
}
