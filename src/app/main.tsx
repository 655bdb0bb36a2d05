import { type JSX, render } from 'preact';
import { CheckoutError, toCheckoutError } from '../base/error.js';
import { createAccount } from '../create-account.js';
import { exitApp } from '../tv/shell.js';
import { type Ui, UiContext, type UiOptions } from '../ui/context.js';
import { Unheld } from '../ui/parts/Memo.js';
import { ScreenMessage } from '../ui/parts/Message.js';
import { homeOf, isFocusElsewhere, keepFocus } from '../ui/remote/focus.js';
import { setUpStage } from '../ui/stage.js';
import type { Language } from '../ui/text/language.js';
import { createText, type Text } from '../ui/text/text.js';
import { App } from './App.js';
import { connectKeys } from './keys.js';
import { loadLanguage } from './language.js';
import { type Launch, launch } from './launch.js';
import { afterLoadingScreen } from './loading-screen.js';
import './page.css';

const root = document.getElementById('app') as HTMLElement;
const settings = window.CHECKOUT_SETTINGS;

function start(): Launch | CheckoutError {
  try {
    if (!settings)
      throw new CheckoutError('invalid-settings', 'settings.js did not load. Build the store again.');
    const sandbox = settings.demo ? window.CHECKOUT_SANDBOX?.options : undefined;
    const account = settings.signIn && createAccount(settings.signIn);
    return launch({ ...settings.checkout, account, ...window.CHECKOUT_ACCOUNT, ...sandbox });
  } catch (error) {
    console.error(error);
    return toCheckoutError(error);
  }
}

/** Voice Guide starts reading only if an element has this attribute at launch. */
function wakeVoiceGuide(): void {
  homeOf(root)?.setAttribute('autofocus', '');
}

function draw(launched: Launch | CheckoutError, options: UiOptions, text: Text): void {
  const { remote, onOwnSignIn } = connectKeys(root);
  const ui = { options, text, remote } as Ui;
  let screen: () => JSX.Element;
  if ('checkout' in launched) {
    const { checkout } = launched;
    Object.assign(ui, { checkout, signIn: () => checkout.signIn({ onOwnSignIn }) });
    screen = () => <App onFirstFrame={launched.onFirstFrame} />;
  } else {
    remote.onBack = exitApp;
    const actions = [{ label: text.t('retry'), run: () => location.reload() }];
    screen = () => (
      <ScreenMessage icon="alert" title={text.t('storeError.title')} error={launched} actions={actions} />
    );
  }
  root.textContent = '';
  render(
    <UiContext.Provider value={ui}>
      <Unheld>{screen}</Unheld>
    </UiContext.Provider>,
    root,
  );
  if (!isFocusElsewhere(root)) keepFocus(root);
  wakeVoiceGuide();
}

function open(launched: Launch | CheckoutError, language: Language | undefined): void {
  const options = { ...settings, languages: language && [language] };
  const text = createText(options, 'checkout' in launched ? launched.formatsFor : undefined);
  setUpStage(root, document.documentElement, text, options);
  document.documentElement.lang = text.language.tag;
  if (settings) document.title = text.localize(settings.name);
  if ('checkout' in launched)
    afterLoadingScreen(root, launched.checkout, text, () => draw(launched, options, text));
  else draw(launched, options, text);
}

// Its file loads while the checkout starts. The rest is one script: a second costs more than its head start saves.
const language = loadLanguage();
const launched = start();
language.then((loaded) => open(launched, loaded));
// Behind the catalog request. A font that a layout is the first to ask for comes too late for it.
Promise.resolve().then(() =>
  document.fonts.forEach((font) => {
    // The next font in the list takes its place.
    font.load().catch(() => {});
  }),
);

// By then the products may have taken the first screen's place.
window.addEventListener('load', wakeVoiceGuide);
