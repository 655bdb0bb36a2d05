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

/** The addresses of the seller's login. */
export interface Login {
  issuer?: string;
  endpoints?: Record<string, string | undefined>;
}

/** How an app uses the library. */
export interface Usage
  extends Pick<Settings, 'sandbox' | 'serverUrl' | 'serverUrlDev' | 'dpiUrl' | 'transport'> {
  signIn?: Login;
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

function billingAddresses({ serverUrl, serverUrlDev, transport, dpiUrl }: Usage): (string | undefined)[] {
  if (serverUrl) return [serverUrl, serverUrlDev];
  // The TV's billing service makes these calls, not the page.
  if (transport === 'webapis') return [];
  return dpiUrl ? [dpiUrl] : Object.values(DPI_URLS);
}

/** The addresses that the library calls. A login's discovery may name more, which only the doctor can see. */
export function backEnds(usage: Usage): string[] {
  if (usage.sandbox) return [];
  const { issuer, endpoints } = usage.signIn ?? {};
  const login = endpoints ? Object.values(endpoints) : [issuer];
  return [...billingAddresses(usage), ...login].flatMap((address) => address ?? []);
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
