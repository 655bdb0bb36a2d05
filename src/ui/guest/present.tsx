import { type JSX, render } from 'preact';
import type { Checkout } from '../../index.js';
import { type Ui, UiContext } from '../context.js';
import { Unheld } from '../parts/Memo.js';
import type { Text } from '../text/text.js';
import type { PaywallResult, ScreenEvent, ScreensOptions } from '../types.js';
import { openOverlay } from './overlay.js';
import { signInUnder } from './sign-in.js';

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

/** Draws a screen over the seller's app. It resolves, with nothing left behind, when the screen closes. */
export function present(
  { checkout, options, text }: Presenter,
  subject: Pick<ScreenEvent, 'screen' | 'entitlement'>,
  draw: (controls: Controls) => JSX.Element,
): Promise<Status | undefined> {
  function report(event: ScreenEvent): void {
    try {
      options.onEvent?.(event);
    } catch (error) {
      // A fault in the seller's analytics must not cut a purchase short.
      console.error(error);
    }
  }

  return new Promise((resolve) => {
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
          resolve(status);
          if (shown) report({ ...subject, type: 'closed', ...(status && { status }) });
        });
      },
    };
    const ui: Ui = {
      checkout,
      options,
      text,
      remote: overlay.remote,
      signIn: () => signInUnder(overlay, checkout),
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
  });
}
