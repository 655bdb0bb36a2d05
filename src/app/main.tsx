import { type JSX, render } from 'preact';
import { CheckoutError, toCheckoutError } from '../dpi/error.js';
import { exitApp } from '../tv/shell.js';
import { App } from './App.js';
import { launch } from './launch.js';
import { Unheld } from './parts/Memo.js';
import { ScreenMessage } from './parts/Message.js';
import { keepFocus } from './remote/focus.js';
import { connectRemote } from './remote/remote.js';
import { applyBrand, applyLanguage, fitToWindow, loadFonts } from './stage.js';
import { loadLanguage, t } from './text/translate.js';
import './styles/base.css';
import './styles/header.css';
import './styles/product.css';
import './styles/rails.css';
import './styles/outline.css';
import './styles/purchases.css';
import './styles/message.css';

const root = document.getElementById('app') as HTMLElement;
const remote = connectRemote(root);

/** Starts the checkout, and returns the screen to draw once the language is there. */
function start(): () => JSX.Element {
  try {
    const settings = window.CHECKOUT_SETTINGS;
    if (!settings)
      throw new CheckoutError('invalid-settings', 'settings.js did not load. Build the store again.');
    applyBrand(root, settings);
    const sandbox = settings.demo ? window.CHECKOUT_SANDBOX?.options : undefined;
    const launched = launch({ ...settings.checkout, ...window.CHECKOUT_ACCOUNT, ...sandbox });
    return () => <App {...launched} settings={settings} remote={remote} />;
  } catch (error) {
    console.error(error);
    remote.onBack = exitApp;
    return () => (
      <ScreenMessage
        icon="alert"
        title={t('storeError.title')}
        error={toCheckoutError(error)}
        actions={[{ label: t('retry'), run: () => location.reload() }]}
      />
    );
  }
}

/** Voice Guide starts reading only if an element has this attribute at launch. */
function wakeVoiceGuide(): void {
  root.querySelector('[data-autofocus]')?.setAttribute('autofocus', '');
}

const firstScreen = start();
// Behind the catalog request, which the checkout has just queued: all of this is done while DPI answers.
Promise.resolve().then(() => {
  loadLanguage(() => {
    fitToWindow(root);
    applyLanguage(root);
    render(<Unheld>{firstScreen}</Unheld>, root);
    keepFocus(root);
    wakeVoiceGuide();
  });
  loadFonts();
});

// By then the products may have taken the first screen's place.
window.addEventListener('load', wakeVoiceGuide);
