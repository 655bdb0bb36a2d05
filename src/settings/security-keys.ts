import { CheckoutError } from '../base/error.js';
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
  for (const name of ['DPI_SECURITY_KEY', 'DPI_SECURITY_KEY_DEV']) {
    // With such a key the build would pass, and every call from the TV would be refused.
    if (/[^ -~]|^["']|["']$/.test(env[name] ?? '')) {
      throw new CheckoutError(
        'invalid-settings',
        `${name} holds a stray quote, or an invisible or non-ASCII character. Copy the key again from the DPI portal.`,
      );
    }
  }
  return { securityKey: env.DPI_SECURITY_KEY, securityKeyDev: env.DPI_SECURITY_KEY_DEV };
}
