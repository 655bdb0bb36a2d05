import * as v from 'valibot';
import { flag, wholeNumber } from '../../../settings/fields.js';
import type { ServerContext } from '../../core/feature.js';
import type { OptionTable } from '../../platform/options.js';
import { type DynamicProducts, dynamicProductsOption } from './dynamic/titles.js';

export interface SamsungOptions {
  /** The DPI security key of the zone. */
  securityKey: string;
  /** The seller's own titles to rent or buy. */
  dynamicProducts?: DynamicProducts;
  /** Replaces Samsung's address. */
  dpiUrl?: string;
  /** `false` accepts lists whose check value does not match. */
  verifyCheckValues?: boolean;
  /** Takes over the balances that TVs kept before there was a server. */
  carryOverBalances?: boolean;
  /** How long a country's catalog is kept before DPI is asked again; 300 unless set. */
  catalogSeconds?: number;
  /** The longest that a purchase which can renew or be refunded goes without a read of DPI; a day unless set. */
  refreshSeconds?: number;
  /** Calls a second that this instance may make to DPI in the background; 20 unless set. */
  refreshRate?: number;
  /** Asks DPI for the catalog at start, so that a wrong key shows at once. `serve` does. */
  checkKeyAtStart?: boolean;
}

/** The server's options, checked and with their defaults. */
export type SamsungConfig = ServerContext['config'] &
  SamsungOptions &
  Required<Pick<SamsungOptions, 'dynamicProducts' | 'catalogSeconds' | 'refreshSeconds' | 'refreshRate'>>;

/** Stands in for the key in a command that has no need of DPI. */
export const NO_SECURITY_KEY = 'not used';

const KEY_RULE = 'the key from the DPI portal';

/** The key depends on the zone, so `from-project.ts` reads it. `dpiUrl` and the switches are checked as settings. */
export const SAMSUNG_OPTIONS = {
  securityKey: { schema: v.pipe(v.string(KEY_RULE), v.nonEmpty(KEY_RULE)), secret: true },
  dynamicProducts: {
    schema: v.optional(dynamicProductsOption, {}),
    fromSettings: (settings) => settings.dynamicProducts,
  },
  catalogSeconds: { variable: 'CATALOG_SECONDS', schema: v.optional(wholeNumber(0), 300) },
  refreshSeconds: { variable: 'REFRESH_SECONDS', schema: v.optional(wholeNumber(1), 86_400) },
  // Samsung publishes no limit. This reads over a million customers a day.
  refreshRate: { variable: 'REFRESH_RATE', schema: v.optional(wholeNumber(1), 20) },
  checkKeyAtStart: { schema: v.optional(flag), fromSettings: () => true },
} satisfies OptionTable;
