import type { CheckoutError, CheckoutState, ErrorCode } from '../../index.js';
import type { PhraseKey } from './languages/en.js';
import type { Text } from './text.js';

const ADVICE: Record<ErrorCode, PhraseKey> = {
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
  'sign-in-failed': 'error.signInFailed',
  'unsupported-country': 'error.country',
  'signed-out': 'error.signedOut',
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
  'sign-in-unavailable': 'error.signInElsewhere',
  'price-changed': 'changed.body',
  'payment-open-elsewhere': 'error.otherTv',
  'outside-plans-unavailable': 'error.outsidePlans',
  'invalid-outside-plan': 'error.partial',
  'overlapping-plans': 'overlap.notice',
  unauthorized: 'error.expired',
  'wrong-zone': 'error.setup',
  'rate-limited': 'error.busy',
  'invalid-settings': 'error.setup',
  'invalid-argument': 'error.unexpected',
  unexpected: 'error.unexpected',
};

/** The phrases that say to contact support. */
const SEND_TO_SUPPORT: PhraseKey[] = [
  'error.refused',
  'error.partial',
  'error.storageDamaged',
  'error.setup',
  'error.unexpected',
  'notice.debt',
];

/** Whether signing in is the cure. */
export function asksForSignIn(error: CheckoutError | undefined): boolean {
  return error?.code === 'signed-out' || error?.code === 'unauthorized';
}

/** Which phrase tells the viewer what to do about an error. Its own `message` is for developers. */
export function adviceKey(error: CheckoutError, state: Partial<CheckoutState> = {}): PhraseKey {
  const { balancesOnDevice, signInMethod = 'samsung' } = state;
  if (asksForSignIn(error) && signInMethod === 'none') return 'error.signInElsewhere';
  // The TV's settings sign in to Samsung's account alone.
  if (error.code === 'sign-in-failed' && signInMethod !== 'samsung') return 'error.login';
  // With a server the ledger is there, and nothing that the viewer does to the TV will help.
  if (error.code.startsWith('storage') && !balancesOnDevice) return 'error.service';
  return ADVICE[error.code] || 'error.unexpected';
}

/** What a sync could not do. Overlapping plans are no such thing, and Purchases has a notice for them. */
export function failuresIn({ problems }: CheckoutState): CheckoutError[] {
  return problems.filter(({ code }) => code !== 'overlapping-plans');
}

export function sendsToSupport(key: PhraseKey): boolean {
  return SEND_TO_SUPPORT.includes(key);
}

/** A phrase, followed by how to reach support if it says to. */
export function adviceText({ t, support }: Text, key: PhraseKey): string {
  if (!sendsToSupport(key)) return t(key);
  return `${t(key)} ${support ? t('support.contact', { support }) : t('support.unset')}`;
}

export function supportCode(
  { t }: Text,
  { code, samsungCode }: { code: string; samsungCode?: string },
): string {
  return t('supportCode', { code: samsungCode ? `${code} (${samsungCode})` : code });
}
