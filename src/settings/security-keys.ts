import { CheckoutError } from '../dpi/error.js';
import type { Project } from './project.js';

interface SecurityKeys {
  securityKey: string;
  securityKeyDev?: string;
}

/** The DPI keys, for whatever calls DPI itself. */
export function requireSecurityKeys({ env }: Project): SecurityKeys {
  if (!env.DPI_SECURITY_KEY) {
    throw new CheckoutError(
      'invalid-settings',
      'DPI_SECURITY_KEY is not set. Put the security key from the DPI portal in the environment or in .env. ' +
        'A store needs none if its settings have "serverUrl", or "sandbox": true for the demo.',
    );
  }
  return { securityKey: env.DPI_SECURITY_KEY, securityKeyDev: env.DPI_SECURITY_KEY_DEV };
}
