import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import type { CheckoutState, ProductSettings } from '../../src/index.js';
import { createSandbox, type Sandbox, type SandboxOptions } from '../../src/sandbox/index.js';
import type {
  CardState,
  CustomerHoldings,
  DynamicProducts,
  StoredGalaxyEvent,
} from '../../src/server/index.js';
import type { DatabaseKind } from '../support/databases.js';

export const RELEASES = ['0.1.0', '0.2.0'] as const;
export type Release = (typeof RELEASES)[number];
export type Folder = 'standalone' | 'requests' | DatabaseKind;

export const HOUR = 3_600_000;
export const DPI_URL = 'http://dpi.invalid/openapi';
/** Where the sandbox's clock started. Its saved state holds how far it had moved since. */
const START = Date.UTC(2026, 10, 2, 12);

export const fixturePath = (path: string, release: Release = '0.1.0'): string =>
  fileURLToPath(new URL(`${release}/${path}`, import.meta.url));
export const readText = (path: string, release?: Release): string =>
  readFileSync(fixturePath(path, release), 'utf8');
export const readJson = <Value>(path: string, release?: Release): Value =>
  JSON.parse(readText(path, release));

/** Each release's settings only add to those of the release before. */
export const settings = readJson<{
  appId: string;
  customerId: string;
  catalog: SandboxOptions['catalog'];
  products: Record<string, ProductSettings>;
  dynamicProducts: DynamicProducts;
}>('settings.json', '0.2.0');

/** What the release said of its own data. A standalone TV has only `tv`. */
interface Reported {
  tv: Pick<CheckoutState, 'balances' | 'entitlements' | 'activePurchases' | 'history' | 'products'>;
  holdings: CustomerHoldings;
  galaxyEvents: [StoredGalaxyEvent, ...StoredGalaxyEvent[]];
  card: CardState;
}

export const reportedFor = (folder: Folder, release?: Release): Reported =>
  readJson(`${folder}/reported.json`, release);

/** Today's sandbox, with the invoices and the time at which the data was written. */
export function restoreSandbox(folder: Folder, release?: Release, options: SandboxOptions = {}): Sandbox {
  const saved = readText(`${folder}/dpi.json`, release);
  const sandbox = createSandbox({
    appId: settings.appId,
    catalog: settings.catalog,
    now: () => START,
    storage: { getItem: () => saved, setItem() {} },
    ...options,
  });
  if (sandbox.invoices().length === 0) {
    throw new Error(`The sandbox no longer reads ${folder}/dpi.json. Convert it in restoreSandbox.`);
  }
  return sandbox;
}
