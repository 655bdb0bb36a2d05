import { DPI_URLS } from '../../dpi/transport.js';
import { isWebAddress } from '../../settings/fields.js';
import type { Settings } from '../../settings/schema.js';
import type { StoreFiles } from '../store/files.js';
import { productsAndTitles } from '../store/named-files.js';
import { openAddresses } from '../store/plan.js';

const SAMSUNG = 'http://developer.samsung.com/privilege/';
const TIZEN = 'http://tizen.org/privilege/';

/** Samsung's sign-in needs it, and only a partner-level distributor certificate may ask for it. */
export const SSO_PARTNER = `${SAMSUNG}sso.partner`;

/** How an app uses the library. */
export interface Usage extends Pick<Settings, 'sandbox' | 'serverUrl' | 'dpiUrl' | 'transport'> {
  /** It has its own customer IDs, and does not call Samsung's sign-in. */
  ownSignIn: boolean;
  /** Whatever else it loads. */
  addresses: string[];
}

export interface Permissions {
  /** The origins that the app reaches. A TV closes every other. */
  origins: string[];
  privileges: string[];
}

/** The addresses that the library calls. */
export function backEnds({ sandbox, serverUrl, transport, dpiUrl }: Usage): string[] {
  if (sandbox) return [];
  if (serverUrl) return [serverUrl];
  // The TV's billing service makes these calls, not the page.
  if (transport === 'webapis') return [];
  return dpiUrl ? [dpiUrl] : Object.values(DPI_URLS);
}

function addressesIn(settings: Settings): string[] {
  const images = productsAndTitles(settings).flatMap(([, { image }]) => image ?? []);
  return [...images, ...openAddresses(settings), ...settings.accessOrigins];
}

export function permissionsFor(usage: Usage, files: StoreFiles, settings?: Settings): Permissions {
  const addresses = [...backEnds(usage), ...usage.addresses, ...(settings ? addressesIn(settings) : [])];
  const origins = [...new Set(addresses.filter(isWebAddress).map((address) => new URL(address).origin))];
  const calls = (api: string): boolean =>
    [...files].some(([path, content]) => /\.([cm]?js|html?)$/i.test(path) && content.includes(api));
  const real = !usage.sandbox;
  const inUse: Record<string, boolean> = {
    [`${TIZEN}internet`]: real || origins.length > 0,
    [`${TIZEN}tv.inputdevice`]: calls('tvinputdevice'),
    [`${TIZEN}application.launch`]: calls('.launchAppControl(') || calls('.application.launch('),
    [`${SAMSUNG}billing`]: real,
    [`${SAMSUNG}productinfo`]: real,
    [`${SAMSUNG}network.public`]: real,
    [SSO_PARTNER]: real && !usage.ownSignIn,
  };
  const needed = Object.keys(inUse).filter((name) => inUse[name]);
  return { origins, privileges: [...new Set([...needed, ...(settings?.privileges ?? [])])] };
}

export function storePermissions(settings: Settings, files: StoreFiles): Permissions {
  const usage = { ...settings, ownSignIn: Boolean(settings.accountScript), addresses: [] };
  // The sandbox names the TV's APIs only to imitate them.
  const callers = new Map([...files].filter(([path]) => path !== 'sandbox.js'));
  return permissionsFor(usage, callers, settings);
}
