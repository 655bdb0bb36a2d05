import { asFields } from '../../base/fields.js';
import { Refusal } from '../dpi/codes.js';
import type { LogEntry, Sandbox } from '../types.js';

/** What the panel says about an app that differs from the settings. No key is ever shown. */
export const WARNINGS = {
  otherAppId: (used: unknown, known: string): string =>
    `The app uses the app ID ${used}, and the sandbox has ${known}, so its calls are refused. Set "appId" in checkout.config.json.`,
  otherKey:
    'The app uses another security key than the sandbox, so its calls are refused. Set DPI_SECURITY_KEY in .env to the app’s key.',
  uncheckedKey: 'DPI_SECURITY_KEY is not set, so the sandbox accepts the app’s security key unchecked.',
  noKey: 'The app has no security key. The sandbox needs none, but on a TV createCheckout will throw.',
  notOnSale: (ids: string[]): string =>
    `The app uses products that the sandbox does not sell: ${ids.join(', ')}. Add them to "products" in checkout.config.json.`,
  otherGrants: (ids: string[]): string =>
    `The app and checkout.config.json differ on what these products give: ${ids.join(', ')}.`,
  serverLeftOut:
    'The app uses a server, and runs here without one. Set "serverUrl" in checkout.config.json to preview it with one.',
  serverBlocked:
    'The app’s calls to its server are blocked, since the server would call Samsung. Set "serverUrl" in checkout.config.json to preview it with one.',
  unplayable: (address: string): string =>
    `AVPlay is a <video> here, and this browser cannot play ${address.replace(/[?#].*/, '')}. It has no DRM or DASH, so try an MP4 or WebM file.`,
  ownPlansFailed:
    'The app’s outsidePlans failed, as it will if your API refuses the pretend login’s tokens. Only the panel’s web plans count.',
  synchronousCall: 'The app calls DPI with a synchronous XMLHttpRequest, which the sandbox cannot answer.',
};

const WRONG_KEY = new Refusal('checkValue', '').CPStatus;

/** What a logged call shows about the app. This also covers apps that call DPI without the library. */
export function warningAbout({ request, response }: LogEntry, sandbox: Sandbox): string | undefined {
  const { AppID, OrderItemID } = asFields(request) ?? {};
  if (AppID !== undefined && String(AppID) !== sandbox.appId)
    return WARNINGS.otherAppId(AppID, sandbox.appId);
  if (asFields(response)?.CPStatus === WRONG_KEY) return WARNINGS.otherKey;
  if (typeof OrderItemID === 'string' && !sandbox.catalog().some(({ id }) => id === OrderItemID)) {
    return WARNINGS.notOnSale([OrderItemID]);
  }
  return undefined;
}
