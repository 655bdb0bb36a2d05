import { DPI_URLS } from '../../dpi/http.js';
import { isWebAddress } from '../../settings/fields.js';
import type { Settings } from '../../settings/schema.js';
import type { StoreFiles } from '../store/files.js';
import { titleImages } from '../store/plan.js';

const SAMSUNG = 'http://developer.samsung.com/privilege/';
const TIZEN = 'http://tizen.org/privilege/';

function backEnds({ sandbox, serverUrl, transport, dpiUrl }: Settings): string[] {
  if (sandbox) return [];
  if (serverUrl) return [serverUrl];
  // The TV's billing service makes these calls, not the page.
  if (transport === 'webapis') return [];
  return dpiUrl ? [dpiUrl] : Object.values(DPI_URLS);
}

/** The origins that the page reaches. A TV closes every other. */
export function accessOrigins(settings: Settings): string[] {
  const images = [
    ...Object.values(settings.products).flatMap(({ image }) => image ?? []),
    ...titleImages(settings).map(([, image]) => image),
  ];
  const addresses = [...backEnds(settings), ...images.filter(isWebAddress), ...settings.accessOrigins];
  return [...new Set(addresses.map((address) => new URL(address).origin))];
}

/** Samsung's sign-in needs `sso.partner`, which only a partner-level distributor certificate may ask for. */
export function needsPartnerLevel({ sandbox, accountScript }: Settings): boolean {
  return !sandbox && !accountScript;
}

function registersKeys(files: StoreFiles): boolean {
  return [...files].some(([path, content]) => path.endsWith('.js') && content.includes('tvinputdevice'));
}

export function privileges(settings: Settings, files: StoreFiles): string[] {
  const real = !settings.sandbox;
  const inUse: Record<string, boolean> = {
    [`${TIZEN}internet`]: real || accessOrigins(settings).length > 0,
    [`${TIZEN}tv.inputdevice`]: registersKeys(files),
    [`${SAMSUNG}billing`]: real,
    [`${SAMSUNG}productinfo`]: real,
    [`${SAMSUNG}network.public`]: real,
    [`${SAMSUNG}sso.partner`]: needsPartnerLevel(settings),
  };
  return Object.keys(inUse).filter((name) => inUse[name]);
}
