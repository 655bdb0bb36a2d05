import { useLayoutEffect, useState } from 'preact/hooks';
import type { CheckoutState } from '../index.js';
import { useUi } from './context.js';
import { createStateLocalizer } from './text/localize-state.js';

/** The time only chooses how dates are spelt, and every tile is drawn again when it changes. */
const TIME_STEP_MS = 60_000;

export interface ShownState {
  state: CheckoutState;
  now: number;
  /** When Samsung's sheet opened, by `performance.now()`, for as long as it is open. */
  sheetOpenedAt?: number;
}

/** A checkout that is disposed of during a payment never says that the payment is over. */
function withoutPayment(shown: ShownState): ShownState {
  const { state, now, sheetOpenedAt } = shown;
  return state.payment || sheetOpenedAt ? { state: { ...state, payment: undefined }, now } : shown;
}

/** The state to draw. Samsung requires a still screen under its sheet, so then it is the state from before. */
export function useShownState(): [shown: ShownState, onPaymentOver: () => void] {
  const { checkout, text } = useUi();
  const [localize] = useState(() => createStateLocalizer(text));
  const [shown, setShown] = useState<ShownState>(() => ({ state: checkout.getState(), now: checkout.now() }));
  useLayoutEffect(
    () =>
      checkout.subscribe((state) =>
        setShown((before) => {
          if (state.payment?.stage === 'sheet')
            return before.sheetOpenedAt ? before : { ...before, sheetOpenedAt: performance.now() };
          if (state === before.state && !before.sheetOpenedAt) return before;
          const now = checkout.now();
          return { state, now: Math.abs(now - before.now) < TIME_STEP_MS ? before.now : now };
        }),
      ),
    [],
  );
  return [{ ...shown, state: localize(shown.state) }, () => setShown(withoutPayment)];
}
