import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import type { CheckoutState } from '../../checkout/types.js';
import type { CheckoutError } from '../../dpi/error.js';
import { adviceFor, supportCode } from '../text/errors.js';
import { t } from '../text/translate.js';
import { Icon } from './Icon.js';

/** The one thing most worth saying. Storage comes before the rest, because it holds up deliveries. */
function noticeFor(state: CheckoutState): { text: string; error?: CheckoutError } | undefined {
  const { online, problems, error, stale, syncing, status, products, balances } = state;
  // With no products, the screen itself explains.
  if (status === 'error' && products.length === 0) return undefined;
  if (!online) return { text: t('notice.offline') };
  const storage = [error, ...problems].find((problem) => problem?.code.startsWith('storage'));
  if (!storage && stale && !syncing && status === 'ready') return { text: t('notice.stale'), error };
  const worst = storage || error || problems[0];
  if (worst) return { text: adviceFor(worst), error: worst };
  return Object.values(balances).some((amount) => amount < 0) ? { text: t('notice.debt') } : undefined;
}

export function Notice({ state }: { state: CheckoutState }): JSX.Element {
  const notice = useMemo(() => noticeFor(state), [state]);
  return (
    <div class="notices" role="status">
      {notice && (
        <div class="notice">
          <Icon name="alert" />
          <p>
            {notice.text} {notice.error && <span class="code">{supportCode(notice.error)}</span>}
          </p>
        </div>
      )}
    </div>
  );
}
