import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import type { CheckoutState } from '../../index.js';
import { useUi } from '../context.js';
import type { Flows } from '../flows.js';
import { helpActions, showBalances } from '../screens/reading.js';
import { Balance } from './Balance.js';
import { Brand } from './Brand.js';

/** Every consumable without settings has a balance of its own, so there can be thousands. */
const MAX_BALANCES = 4;
const TABS = ['store', 'purchases'] as const;

export type Tab = (typeof TABS)[number];

interface Props {
  state: CheckoutState;
  flows: Flows;
  /** Details has no menu. */
  tab?: Tab;
  pictured: boolean;
  onTab(tab: Tab): void;
}

/** Where not all fit, those that hold something come first. */
function inOrder(balances: Record<string, number>): [string, number][] {
  const all = Object.entries(balances);
  if (all.length <= MAX_BALANCES) return all;
  return [...all.filter(([, amount]) => amount), ...all.filter(([, amount]) => !amount)];
}

export function Header({ state, flows, tab, pictured, onTab }: Props): JSX.Element {
  const ui = useUi();
  const { t } = ui.text;
  const known = state.status === 'ready';
  const balances = useMemo(() => (known ? inOrder(state.balances) : []), [known, state.balances]);
  const overflows = balances.length > MAX_BALANCES;
  // Support if there is any, and the other topics are a press away from it.
  const help = helpActions(ui, flows).pop();
  const extras = [
    (state.status === 'signed-out' || state.needsSignIn) && flows.signInAction(),
    overflows && { label: t('balances'), run: () => showBalances(ui, flows, balances) },
    help && { label: t('help'), run: help.run },
  ];
  return (
    <header class="header">
      <Brand pictured={pictured} />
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
          {extras.map(
            (extra) =>
              extra && (
                <button key={extra.label} type="button" class="tab" onClick={extra.run}>
                  {extra.label}
                </button>
              ),
          )}
        </nav>
      )}
      <div class="wallet">
        {ui.options.demo && <span class="demo">{t('demo')}</span>}
        {/* The Balances button takes the room of two. */}
        {balances.slice(0, overflows ? MAX_BALANCES - 2 : MAX_BALANCES).map(([name, amount]) => (
          <Balance key={name} name={name} amount={amount} />
        ))}
      </div>
    </header>
  );
}
