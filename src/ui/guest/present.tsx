import { type JSX, render } from 'preact';
import type { Checkout, PurchaseResult } from '../../index.js';
import { type Ui, UiContext } from '../context.js';
import { Unheld } from '../parts/Memo.js';
import { paidFor } from '../screens/Paywall.js';
import { setUpStage } from '../stage.js';
import type { PaywallResult, ScreenEvent, ScreensOptions } from '../types.js';
import type { TextSource } from '../wording.js';
import { openOverlay } from './overlay.js';

type Status = PaywallResult['status'] | undefined;

export interface Presenter {
  checkout: Checkout;
  options: ScreensOptions;
  words: TextSource;
}

/** What a screen is given to put itself on the TV and take itself off. */
export interface Controls {
  show(): void;
  close(status?: Status): void;
}

type Subject = Pick<ScreenEvent, 'screen' | 'entitlement'>;
type Draw = (controls: Controls) => JSX.Element;

interface OpenScreen {
  subject: Subject;
  waiting: ((status?: Status) => void)[];
  /** The app has asked it to close. */
  closing?: boolean;
  comeBack?(): void;
  closeAfterPayment?(): void;
}

/** There is one remote, so all that `createScreens` makes share this. */
let open: OpenScreen | undefined;

/** What a paywall resolves to when it is not the viewer who leaves it. */
function statusNow(checkout: Checkout, entitlement: string, payment?: PurchaseResult): Status {
  if (checkout.has(entitlement)) return 'unlocked';
  return payment?.status === 'pending' || paidFor(checkout.getState().products, entitlement)
    ? 'pending'
    : 'closed';
}

function start({ checkout, options, words }: Presenter, screen: OpenScreen, draw: Draw): void {
  const { subject } = screen;
  let [wanted, shown, drawn, closed] = [false, false, false, false];
  let stopStage: (() => void) | undefined;
  let payment: Promise<PurchaseResult> | undefined;

  function report(event: ScreenEvent): void {
    try {
      options.onEvent?.(event);
    } catch (error) {
      // A fault in the seller's analytics must not cut a purchase short.
      console.error(error);
    }
  }

  const controls: Controls = {
    show() {
      if (wanted || closed) return;
      wanted = true;
      overlay.show();
    },
    close(status) {
      if (closed) return;
      closed = true;
      // A screen may close as it draws, and cannot be taken down in the middle of that.
      Promise.resolve().then(() => {
        render(null, overlay.stage);
        stopStage?.();
        overlay.close();
        finish(status);
        if (shown) report({ ...subject, type: 'closed', ...(status && { status }) });
      });
    },
  };

  async function closeAfterPayment(): Promise<void> {
    const result = payment && (await payment);
    controls.close(subject.entitlement ? statusNow(checkout, subject.entitlement, result) : undefined);
  }

  /** The app must get its keys back. */
  function fail(error: unknown): void {
    console.error(error);
    closeAfterPayment();
  }

  function drawScreen(): void {
    drawn = true;
    const ui: Ui = {
      checkout: {
        ...checkout,
        buy(productId, how) {
          // A step before the payment may outlast the screen, and no sheet may open without one.
          if (closed) return Promise.resolve({ status: 'cancelled', productId });
          const result = checkout.buy(productId, how);
          // A second call, during a payment, only fails.
          payment = payment ? payment.then(() => result) : result;
          return result;
        },
      },
      options,
      text: words.text,
      remote: overlay.remote,
      // The seller's own sign-in is a part of their app, which lies under the overlay.
      signIn: () =>
        checkout.signIn({
          onOwnSignIn: (isOpen) => (isOpen ? overlay.stepAside() : wanted && overlay.show()),
        }),
      report: (event) => report({ ...subject, ...event }),
    };
    try {
      render(
        <UiContext.Provider value={ui}>
          <Unheld>{() => draw(controls)}</Unheld>
        </UiContext.Provider>,
        overlay.stage,
      );
    } catch (error) {
      fail(error);
    }
  }

  const overlay = openOverlay({
    onVisible() {
      if (shown || closed) return;
      shown = true;
      if (!drawn) drawScreen();
      report({ ...subject, type: 'shown' });
    },
    onError: fail,
  });
  overlay.remote.onBack = closeAfterPayment;
  screen.comeBack = () => wanted && overlay.show();
  screen.closeAfterPayment = closeAfterPayment;

  function begin(): void {
    if (closed) return;
    const { text } = words;
    overlay.stage.setAttribute('aria-label', text.localize(options.name) || text.t('store'));
    stopStage = setUpStage(overlay.stage, overlay.host, text, options);
    // The store is drawn in the page, where it can measure itself. The others may turn out not to be needed.
    if (subject.screen === 'store' || subject.screen === 'purchases') controls.show();
    else drawScreen();
  }
  // Meanwhile the overlay has the keys, and only Back does anything.
  if (words.loading) words.loading.then(begin).catch(fail);
  else begin();
}

function finish(status?: Status): void {
  const waiting = open?.waiting || [];
  open = undefined;
  for (const resolve of waiting) resolve(status);
}

export function isScreenOpen(): boolean {
  return !!open;
}

export function closeOpenScreen(): Promise<void> {
  return new Promise((resolve) => {
    if (!open) return resolve();
    open.closing = true;
    open.waiting.push(() => resolve());
    open.closeAfterPayment?.();
  });
}

/**
 * Draws a screen over the seller's app, unless one is open. It resolves when that screen has closed and left nothing
 * behind, with its status if it was the paywall that was asked for.
 */
export function present(presenter: Presenter, subject: Subject, draw: Draw): Promise<Status> {
  return new Promise((resolve) => {
    if (open?.closing) open.waiting.push(() => resolve(present(presenter, subject, draw)));
    else if (open) {
      const same = open.subject.entitlement === subject.entitlement;
      open.waiting.push((status) => resolve(same ? status : undefined));
      // It may have stepped aside for a sign-in that never said that it had closed.
      open.comeBack?.();
    } else {
      open = { subject, waiting: [resolve] };
      try {
        start(presenter, open, draw);
      } catch (error) {
        console.error(error);
        // With no page to draw in, as on a server, there is nothing to close.
        if (open?.closeAfterPayment) open.closeAfterPayment();
        else finish();
      }
    }
  });
}
