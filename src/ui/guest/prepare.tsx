import { render } from 'preact';
import type { Checkout } from '../../index.js';
import { type Ui, UiContext } from '../context.js';
import { Paywall } from '../screens/Paywall.js';
import { setUpStage } from '../stage.js';
import { entitlementsOf } from '../text/compare-plans.js';
import { addFonts } from './fonts.js';
import { openOverlay } from './overlay.js';
import { isScreenOpen, type Presenter } from './present.js';
import { sharedSheet } from './styles.js';

/** An app that animates may never be idle. */
const LONGEST_WAIT_MS = 1000;

const nothing = (): void => {};

function idleMoment(): Promise<unknown> {
  return new Promise((resolve) =>
    'requestIdleCallback' in self
      ? requestIdleCallback(resolve, { timeout: LONGEST_WAIT_MS })
      : setTimeout(resolve),
  );
}

async function loaded(checkout: Checkout): Promise<void> {
  let stop = nothing;
  await new Promise<void>((resolve) => {
    stop = checkout.subscribe(({ status }) => status !== 'loading' && resolve());
  });
  stop();
}

/** Draws a paywall and takes it down within one task, so that no frame shows it and no key can come between. */
function rehearse({ checkout, options, words: { text } }: Presenter, { layOut }: { layOut: boolean }): void {
  // The one that is open has done this work, and the remote is its own.
  if (isScreenOpen()) return;
  const [entitlement = ''] =
    checkout
      .getState()
      .products.map(entitlementsOf)
      .find((names) => names.length) || [];
  const overlay = openOverlay({ onVisible: nothing, onError: nothing });
  const stopStage = setUpStage(overlay.stage, overlay.host, text, options);
  const ui: Ui = { checkout, options, text, remote: overlay.remote, signIn: checkout.signIn };
  try {
    render(
      <UiContext.Provider value={ui}>
        <Paywall request={{ entitlement }} onShow={nothing} onClose={nothing} />
      </UiContext.Provider>,
      overlay.stage,
    );
    if (layOut) overlay.layOutUnseen();
  } finally {
    render(null, overlay.stage);
    stopStage();
    overlay.close();
  }
}

/** Most of a first opening is the engine's first go at things: fonts, styles, `Intl`, our functions and a layout. */
export async function prepare(presenter: Presenter): Promise<void> {
  if (typeof document === 'undefined') return;
  const { checkout, words } = presenter;
  const steps = [
    // They stay, since the engine lays out the whole page again whenever its fonts change.
    addFonts,
    sharedSheet,
    () => words.loading,
    () => words.text.number(0),
    () => loaded(checkout),
    () => rehearse(presenter, { layOut: false }),
    () => rehearse(presenter, { layOut: true }),
  ];
  try {
    for (const step of steps) {
      await idleMoment();
      await step();
    }
  } catch (error) {
    console.error(error);
  }
}
