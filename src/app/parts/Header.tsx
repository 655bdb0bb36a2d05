import type { JSX } from 'preact';
import { useLayoutEffect, useMemo, useState } from 'preact/hooks';
import type { CheckoutState } from '../../checkout/session/types.js';
import type { AppSettings } from '../settings.js';
import { formatBalanceName, formatNumber } from '../text/format.js';
import { t } from '../text/translate.js';

/** Every consumable without settings has a balance of its own, so there can be thousands. */
const MAX_BALANCES = 4;
/** The logo waits for the first products, so as not to hold them up, but no longer than this. */
const LOGO_WAIT_MS = 600;
const TABS = ['store', 'purchases'] as const;

export type Tab = (typeof TABS)[number];

interface Props {
  settings: AppSettings;
  state: CheckoutState;
  /** Details has no menu. */
  tab?: Tab;
  pictured: boolean;
  onTab(tab: Tab): void;
  onSignIn(): void;
}

function balancesToShow(balances: Record<string, number>): [string, number][] {
  const all = Object.entries(balances);
  if (all.length <= MAX_BALANCES) return all;
  return [...all.filter(([, amount]) => amount), ...all.filter(([, amount]) => !amount)].slice(
    0,
    MAX_BALANCES,
  );
}

export function Header({ settings, state, tab, pictured, onTab, onSignIn }: Props): JSX.Element {
  const [logoFailed, setLogoFailed] = useState(false);
  const [waited, setWaited] = useState(false);
  useLayoutEffect(() => void setTimeout(() => setWaited(true), LOGO_WAIT_MS), []);
  const known = state.status === 'ready';
  const balances = useMemo(() => (known ? balancesToShow(state.balances) : []), [known, state.balances]);
  return (
    <header class="header">
      {settings.logo && !logoFailed && (
        <span class="logo">
          {(pictured || waited) && <img src={settings.logo} alt="" onError={() => setLogoFailed(true)} />}
        </span>
      )}
      <span class="brand line" dir="auto">
        {settings.name}
      </span>
      {tab && (
        <nav aria-label={t('menu')} data-row>
          {TABS.map((name) => (
            <button
              key={name}
              type="button"
              class="tab"
              aria-current={name === tab ? 'page' : undefined}
              data-current={name === tab || undefined}
              onClick={(event) => {
                // Focus that is let go moves into the screen.
                event.currentTarget.blur();
                onTab(name);
              }}
            >
              {t(name)}
            </button>
          ))}
          {state.status === 'signed-out' && (
            <button type="button" class="tab" onClick={onSignIn}>
              {t('signIn')}
            </button>
          )}
        </nav>
      )}
      <div class="wallet">
        {settings.demo && <span class="demo">{t('demo')}</span>}
        {balances.map(([name, amount]) => (
          <span
            key={name}
            class={amount < 0 ? 'balance debt' : 'balance'}
            data-balance={name}
            data-amount={amount}
          >
            <span class="balance-name">
              <span class="line" dir="auto">
                {formatBalanceName(name)}
              </span>
            </span>{' '}
            <b dir="ltr">{formatNumber(amount)}</b>
          </span>
        ))}
      </div>
    </header>
  );
}
