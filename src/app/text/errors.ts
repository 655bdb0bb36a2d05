import type { CheckoutError, ErrorCode } from '../../dpi/error.js';
import type { StringKey } from './languages/en.js';
import { t } from './translate.js';

const ADVICE: Record<ErrorCode, StringKey> = {
  network: 'error.network',
  timeout: 'error.network',
  'http-status': 'error.service',
  'bad-response': 'error.service',
  'response-too-large': 'error.service',
  'bad-check-value': 'error.service',
  'too-many-pages': 'error.service',
  'dpi-refused': 'error.refused',
  'unreadable-row': 'error.partial',
  'unknown-product-type': 'error.partial',
  'webapis-missing': 'error.device',
  'billing-missing': 'error.device',
  'sso-missing': 'error.noSignIn',
  'unsupported-country': 'error.country',
  'signed-out': 'error.signedOut',
  'sign-in-failed': 'error.unexpected',
  'account-changed': 'error.accountChanged',
  'storage-unavailable': 'error.storage',
  'storage-damaged': 'error.storageDamaged',
  'storage-newer': 'error.storageNewer',
  'unknown-product': 'error.unavailable',
  'already-owned': 'error.owned',
  'purchase-pending': 'error.pending',
  'payment-in-progress': 'error.pending',
  'payment-failed': 'error.payment',
  'payment-unconfirmed': 'error.pending',
  'insufficient-balance': 'error.balance',
  'request-id-reused': 'error.unexpected',
  'unknown-subscription': 'error.subscription',
  unauthorized: 'error.signedOut',
  'wrong-zone': 'error.setup',
  'rate-limited': 'error.busy',
  'invalid-settings': 'error.setup',
  'invalid-argument': 'error.unexpected',
  unexpected: 'error.unexpected',
};

/** What the viewer can do about an error. Its own `message` is for developers. */
export function adviceFor(error: CheckoutError): string {
  // With a server the ledger is there, and nothing that the viewer does to the TV will help.
  if (error.code.startsWith('storage') && window.CHECKOUT_SETTINGS?.checkout.serverUrl)
    return t('error.service');
  return t(ADVICE[error.code] || 'error.unexpected');
}

export function supportCode({ code, samsungCode }: { code: string; samsungCode?: string }): string {
  return t('supportCode', { code: samsungCode ? `${code} (${samsungCode})` : code });
}
