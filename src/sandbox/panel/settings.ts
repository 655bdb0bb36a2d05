import { zoneOf } from '../orders.js';
import type { PaymentOutcome } from '../outcomes.js';
import { element } from '../page/dom.js';
import { MARKETS } from '../prices.js';
import { DEMO_ACCOUNTS } from '../state.js';
import { DAY, MINUTE } from '../time.js';
import type { Sandbox } from '../types.js';
import { action, field, heading, hint, menu, type Part, segments, utcMinute } from './widgets.js';

const UNLISTED_COUNTRY = 'JP';

const CLOCK_STEPS: [string, number][] = [
  ['+1 hour', 60 * MINUTE],
  ['+1 day', DAY],
  ['+31 days', 31 * DAY],
  ['+90 days', 90 * DAY],
];

const OUTCOMES: [string, PaymentOutcome | null][] = [
  ['Ask', null],
  ['Decline', 'fail'],
  ['Charge but lose the result', 'lose-result'],
];

function countryMenu(sandbox: Sandbox, current: string): HTMLElement {
  const codes = Array.from(new Set([...MARKETS.keys(), UNLISTED_COUNTRY, current])).sort();
  const label = (code: string): string => `${code} · ${MARKETS.get(code)?.currency ?? 'not supported'}`;
  const node = menu(
    'Country',
    codes.map((code) => [label(code), code]),
    current,
  );
  node.addEventListener('change', () => sandbox.setCountry(node.value));
  return node;
}

export function tvPart(sandbox: Sandbox): Part {
  return {
    shows: () => ({ ...sandbox.status(), clockOffset: undefined }),
    draw() {
      const { account, country, serverType, online } = sandbox.status();
      const uids = Array.from(new Set([...DEMO_ACCOUNTS, account, null]));
      return [
        heading('TV'),
        field(
          'Account',
          segments(
            uids.map((uid) => [uid ?? 'Signed out', uid]),
            account,
            sandbox.setAccount,
          ),
        ),
        field('Country', countryMenu(sandbox, country)),
        field(
          'Zone',
          segments(
            [
              ['Operating', 'PRD'],
              ['Staging', 'DEV'],
            ],
            zoneOf(serverType),
            (zone) => sandbox.setServerType(zone === 'PRD' ? 0 : 1),
          ),
        ),
        field(
          'Network',
          segments(
            [
              ['Online', true],
              ['Offline', false],
            ],
            online,
            sandbox.setOnline,
          ),
        ),
      ];
    },
  };
}

export function clockPart(sandbox: Sandbox): Part {
  return {
    shows: () => utcMinute(sandbox.now()),
    draw: () => [
      heading('Clock', element('time', {}, `${utcMinute(sandbox.now())} UTC`)),
      element(
        'div',
        { class: 'sbx-inputs' },
        ...CLOCK_STEPS.map(([label, ms]) => action(label, () => sandbox.advanceClock(ms))),
      ),
    ],
  };
}

export function paymentPart(sandbox: Sandbox): Part {
  const canCharge = (): boolean => sandbox.status().account !== null && MARKETS.has(sandbox.status().country);
  const products = (): [string, string][] => sandbox.catalog().map(({ title, id }) => [title, id]);
  return {
    shows: () => [sandbox.status().nextPayment, canCharge(), products()],
    draw() {
      const product = menu('Product', products());
      const charge = action('Charge', () => sandbox.pay(product.value));
      if (!canCharge() || product.length === 0) charge.setAttribute('disabled', '');
      return [
        heading('Next payment'),
        segments(OUTCOMES, sandbox.status().nextPayment, sandbox.nextPayment),
        element('div', { class: 'sbx-inputs' }, product, charge),
        hint('Charge goes unnoticed by the app until its next sync.'),
      ];
    },
  };
}
