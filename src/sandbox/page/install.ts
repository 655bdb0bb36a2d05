import { SERVER_PATH, type SentEvent } from '../bridge/messages.js';
import { connectToServer } from '../bridge/page.js';
import { buyOnPhone } from '../bridge/phone.js';
import { enableDrawer } from '../panel/drawer.js';
import { createSandbox } from '../sandbox.js';
import { ruleStorage } from '../tv/storage.js';
import type { Controls, SandboxOptions, VerifyProductRequest } from '../types.js';
import { watchAppErrors } from './app-errors.js';
import { installLanguageSwitch } from './language.js';
import { watchFocusAndPointer } from './layer.js';
import { replaceLogin } from './login.js';
import { watchRemote } from './remote.js';
import { finishReset, resetAndRelaunch } from './reset.js';
import { SCREENS } from './screens.js';
import type { PageSandbox } from './types.js';

/** Changes that a real app would find on its return to the screen. `pay` is left for it to miss. */
const CONTROLS_THAT_SYNC: string[] = [
  'setAccount',
  'setCountry',
  'setServerType',
  'setCatalog',
  'advanceClock',
  'setTvClockError',
  'setRenewalDelay',
  'setStorage',
  'setAssumptions',
  'clearFaults',
  'refund',
  'undoRefund',
  'unapply',
  'renew',
  'failRenewal',
  'setSubscriptionStatus',
] satisfies (keyof Controls)[];

/** The login's other controls act on a code, which the app is polling for anyway. */
function causesSync(name: string): boolean {
  return CONTROLS_THAT_SYNC.includes(name) || name.startsWith('web.') || name === 'login.deactivate';
}

export interface Installed {
  sandbox: PageSandbox;
  /** Reaches the preview's server. Absent when there is none. */
  serverFetch?: typeof fetch;
  storage?: Storage;
}

/** Undefined where the browser forbids storage; the sandbox then lasts until the page is closed. */
function openStorage(): Storage | undefined {
  try {
    finishReset();
    return localStorage;
  } catch {
    return undefined;
  }
}

async function verifyOnServer(request: VerifyProductRequest): Promise<unknown> {
  const reply = await fetch(`${SERVER_PATH}/cp/verify`, { method: 'POST', body: JSON.stringify(request) });
  return reply.json();
}

let syncTimer: number | undefined;

/** The library syncs when the app returns to the screen. Several changes in a row cause one sync. */
function makeAppSync(): void {
  window.clearTimeout(syncTimer);
  syncTimer = window.setTimeout(() =>
    document.dispatchEvent(new Event('visibilitychange', { bubbles: true })),
  );
}

function addServer(sandbox: PageSandbox, storage?: Storage): typeof fetch {
  // By ID, since an event may be sent twice.
  const events = new Map<string, SentEvent>();
  const serverFetch = connectToServer(sandbox, storage, (event) => events.set(event.id, event));
  sandbox.events = () => Array.from(events.values());
  sandbox.buyOnPhone = (product) => buyOnPhone(sandbox, serverFetch, product).then(makeAppSync);
  return serverFetch;
}

/** Makes this page a simulated TV, with its sheets and controls. Call before the app starts. */
export function installSandbox(options: SandboxOptions, withServer: boolean): Installed {
  const storage = openStorage();
  const verifyProduct = withServer ? verifyOnServer : undefined;
  const sandbox: PageSandbox = {
    ...createSandbox({ ...options, storage, screens: SCREENS, verifyProduct }),
    app: { products: {}, usesLogin: false },
    errors: window.CHECKOUT_PREVIEW && watchAppErrors(),
  };
  const serverFetch = withServer ? addServer(sandbox, storage) : undefined;
  const languages = window.CHECKOUT_PREVIEW?.languages;
  if (languages && storage) sandbox.language = installLanguageSwitch(languages, storage);

  // The preview has the controls beside its frame.
  if (window.parent === window) enableDrawer(sandbox);
  watchRemote();
  watchFocusAndPointer();
  replaceLogin(sandbox);
  ruleStorage(window, () => sandbox.status().storage);
  const { webapis, tizen } = sandbox;
  // On a TV the real `tizen` stays, so that the demo can exit.
  Object.assign(window, 'tizen' in window ? { sandbox, webapis } : { sandbox, webapis, tizen });

  sandbox.subscribe(({ name }) => {
    if (name === 'reset') resetAndRelaunch();
    if (causesSync(name)) makeAppSync();
  });
  return { sandbox, serverFetch, storage };
}
