// The entry of sandbox.js, which loads after settings.js and before the app.
import type {} from '../app/settings.js';
import { fetchThroughBridge } from './bridge/page.js';
import { buyOnPhone, type SandboxWithPhone } from './bridge/phone.js';
import { watchRemote } from './page/remote.js';
import { finishReset, relaunchAfresh } from './page/reset.js';
import { SCREENS } from './page/screens.js';
import { offerControls } from './panel/drawer.js';
import { createSandbox } from './sandbox.js';
import { ruleStorage } from './tv/storage.js';
import type { Controls, Sandbox, SandboxProduct, VerifyProductRequest } from './types.js';

declare global {
  interface Window {
    CHECKOUT_SANDBOX_CATALOG?: SandboxProduct[];
    sandbox?: Sandbox;
  }
}

/** Changes that a real app would find on its return to the screen. `pay` is left for it to miss. */
const WAKING: string[] = [
  'setAccount',
  'setCountry',
  'setServerType',
  'setCatalog',
  'advanceClock',
  'setTvClockError',
  'setStorage',
  'setAssumptions',
  'clearFaults',
  'refund',
  'unapply',
  'renew',
  'failRenewal',
  'setSubscriptionStatus',
] satisfies (keyof Controls)[];

/** Undefined where the browser forbids storage; the sandbox then lasts until the page is closed. */
function openStorage(): Storage | undefined {
  try {
    finishReset();
    return localStorage;
  } catch {
    return undefined;
  }
}

const storage = openStorage();
const serverUrl = window.CHECKOUT_SETTINGS?.checkout.serverUrl;

async function askServer(request: VerifyProductRequest): Promise<unknown> {
  const reply = await fetch(`${serverUrl}/cp/verify`, { method: 'POST', body: JSON.stringify(request) });
  return reply.json();
}

const sandbox: SandboxWithPhone = createSandbox({
  appId: window.CHECKOUT_SETTINGS?.checkout.appId,
  catalog: window.CHECKOUT_SANDBOX_CATALOG,
  storage,
  screens: SCREENS,
  verifyProduct: serverUrl ? askServer : undefined,
});
const { appId, tvNow: now, securityKey, securityKeyDev, webapis, tizen } = sandbox;
const fetch = serverUrl ? fetchThroughBridge(sandbox, storage) : sandbox.fetch;

let wake: number | undefined;
function wakeApp(): void {
  window.clearTimeout(wake);
  wake = window.setTimeout(() => document.dispatchEvent(new Event('visibilitychange')));
}
if (serverUrl) sandbox.buyOnPhone = (product) => buyOnPhone(sandbox, fetch, product).then(wakeApp);

// The preview has the controls beside its frame.
if (window.parent === window) offerControls(sandbox);
watchRemote();
ruleStorage(window, () => sandbox.status().storage);
// On a TV the real `tizen` stays, so that the demo can exit.
Object.assign(window, 'tizen' in window ? { webapis } : { webapis, tizen });
window.sandbox = sandbox;
window.CHECKOUT_SANDBOX = { options: { appId, fetch, now, securityKey, securityKeyDev } };

sandbox.subscribe(({ name }) => {
  if (name === 'reset') relaunchAfresh();
  if (WAKING.includes(name)) wakeApp();
});
