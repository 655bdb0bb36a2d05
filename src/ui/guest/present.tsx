import { type JSX, render } from 'preact';
import type { Checkout } from '../../index.js';
import { type Ui, UiContext } from '../context.js';
import { Unheld } from '../parts/Memo.js';
import type { Text } from '../text/text.js';
import type { PaywallResult, ScreenEvent, ScreensOptions } from '../types.js';
import { openOverlay } from './overlay.js';

type Status = PaywallResult['status'];

export interface Presenter {
  checkout: Checkout;
  options: ScreensOptions;
  text: Text;
}

/** What a screen is given to put itself on the TV and take itself off. */
export interface Controls {
  show(): void;
  close(status?: Status): void;
}

type Subject = Pick<ScreenEvent, 'screen' | 'entitlement'>;

/** The screen that is open. There is one remote, so all that `createScreens` makes share this. */
let open: { subject: Subject; waiting: ((status?: Status) => void)[]; comeBack?(): void } | undefined;

function start(
  { checkout, options, text }: Presenter,
  subject: Subject,
  draw: (controls: Controls) => JSX.Element,
): void {
  function report(event: ScreenEvent): void {
    try {
      options.onEvent?.(event);
    } catch (error) {
      // A fault in the seller's analytics must not cut a purchase short.
      console.error(error);
    }
  }

  const overlay = openOverlay(text, text.localize(options.name) || text.t('store'), options.accent);
  let shown = false;
  let closed = false;
  const controls: Controls = {
    show() {
      if (shown || closed) return;
      shown = true;
      overlay.show();
      report({ ...subject, type: 'shown' });
    },
    close(status) {
      if (closed) return;
      closed = true;
      // A screen may close as it draws, and cannot be taken down in the middle of that.
      Promise.resolve().then(() => {
        render(null, overlay.stage);
        overlay.close();
        finish(status);
        if (shown) report({ ...subject, type: 'closed', ...(status && { status }) });
      });
    },
  };
  if (open) open.comeBack = () => shown && overlay.show();
  const ui: Ui = {
    checkout,
    options,
    text,
    remote: overlay.remote,
    // The seller's own sign-in is a part of their app, which lies under the overlay.
    signIn: () =>
      checkout.signIn({ onOwnSignIn: (isOpen) => (isOpen ? overlay.stepAside() : overlay.show()) }),
    report: (event) => report({ ...subject, ...event }),
  };
  try {
    render(
      <UiContext.Provider value={ui}>
        <Unheld>{() => draw(controls)}</Unheld>
      </UiContext.Provider>,
      overlay.stage,
    );
    if (subject.screen !== 'paywall') controls.show();
  } catch (error) {
    // The app must get its keys back.
    console.error(error);
    controls.close();
  }
}

function finish(status?: Status): void {
  const waiting = open?.waiting || [];
  open = undefined;
  for (const resolve of waiting) resolve(status);
}

/**
 * Draws a screen over the seller's app, unless one is open. It resolves when that screen has closed and left nothing
 * behind, with its status if it was the paywall that was asked for.
 */
export function present(
  presenter: Presenter,
  subject: Subject,
  draw: (controls: Controls) => JSX.Element,
): Promise<Status | undefined> {
  return new Promise((resolve) => {
    if (open) {
      const same = open.subject.entitlement === subject.entitlement;
      open.waiting.push((status) => resolve(same ? status : undefined));
      // It may have stepped aside for a sign-in that never said that it had closed.
      open.comeBack?.();
      return;
    }
    open = { subject, waiting: [resolve] };
    try {
      start(presenter, subject, draw);
    } catch (error) {
      // There is no page to draw in, as on a server.
      console.error(error);
      finish();
    }
  });
}
