import { zoneOf } from '../orders.js';
import { element } from '../page/dom.js';
import type { LanguageSwitch, PageSandbox } from '../page/types.js';
import { MARKETS } from '../prices.js';
import { DEMO_ACCOUNTS } from '../saved-state.js';
import { DAY, MINUTE } from '../time.js';
import type { Sandbox } from '../types.js';
import { action, field, heading, menu, type Part, row, switches, utcMinute } from './widgets.js';

const UNLISTED_COUNTRY = 'JP';

const CLOCK_STEPS: [string, number][] = [
  ['+1 hour', 60 * MINUTE],
  ['+1 day', DAY],
  ['+31 days', 31 * DAY],
  ['+90 days', 90 * DAY],
];

function countryMenu(sandbox: Sandbox, current: string): HTMLElement {
  const codes = Array.from(new Set([...MARKETS.keys(), UNLISTED_COUNTRY, current])).sort();
  const label = (code: string): string => `${code} · ${MARKETS.get(code)?.currency ?? 'not supported'}`;
  return menu(
    'Country',
    codes.map((code) => [label(code), code]),
    current,
    sandbox.setCountry,
  );
}

function languageMenu({ choices, current, choose }: LanguageSwitch): HTMLElement {
  // A TV that opens the dev server may be too old to name languages.
  const names = 'DisplayNames' in Intl ? new Intl.DisplayNames('en', { type: 'language' }) : undefined;
  const options = choices.map((tag) => [names ? `${tag} · ${names.of(tag)}` : tag, tag] as const);
  return menu('Language', [['As the browser', ''], ...options], current, choose);
}

export function tvPart(sandbox: PageSandbox): Part {
  return {
    shows: () => ({ ...sandbox.status(), clockOffset: undefined }),
    draw() {
      const { account, country, serverType, online } = sandbox.status();
      const uids = Array.from(new Set([...DEMO_ACCOUNTS, account, null]));
      return [
        heading('TV'),
        switches(
          'Account',
          uids.map((uid) => [uid ?? 'Signed out', uid]),
          account,
          sandbox.setAccount,
        ),
        field('Country', countryMenu(sandbox, country)),
        sandbox.language && field('Language', languageMenu(sandbox.language)),
        switches(
          'Zone',
          [
            ['Operating', 'PRD'],
            ['Staging', 'DEV'],
          ],
          zoneOf(serverType),
          (zone) => sandbox.setServerType(zone === 'PRD' ? 0 : 1),
        ),
        switches(
          'Network',
          [
            ['Online', true],
            ['Offline', false],
          ],
          online,
          sandbox.setOnline,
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
      row(...CLOCK_STEPS.map(([label, ms]) => action(label, () => sandbox.advanceClock(ms)))),
    ],
  };
}
