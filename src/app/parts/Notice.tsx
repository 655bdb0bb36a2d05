import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import type { CheckoutState } from '../../checkout/session/types.js';
import { adviceFor, supportCode } from '../text/errors.js';
import { t } from '../text/translate.js';
import { Icon } from './Icon.js';

/** The one thing most worth saying. Storage comes before the rest, because it holds up deliveries. */
function noticeFor(state: CheckoutState): { text: string; code?: string } | undefined {
  const { online, problems, error, stale, syncing, status, products, balances } = state;
  // With no products, the screen itself explains.
  if (status === 'error' && products.length === 0) return undefined;
  if (!online) return { text: t('notice.offline') };
  const storage = [error, ...problems].find((problem) => problem?.code.startsWith('storage'));
  const worst = storage || error || problems[0];
  const saved = !storage && stale && !syncing && status === 'ready' ? t('notice.stale') : '';
  if (worst) return { text: `${adviceFor(worst)} ${saved}`, code: supportCode(worst) };
  if (saved) return { text: saved };
  if (Object.values(balances).every((amount) => amount >= 0)) return undefined;
  return { text: t('notice.debt'), code: supportCode({ code: 'negative-balance' }) };
}

export function Notice({ state }: { state: CheckoutState }): JSX.Element {
  const notice = useMemo(() => noticeFor(state), [state]);
  return (
    <div class="notices" role="status">
      {notice && (
        <div class="notice">
          <Icon name="alert" />
          <p>
            {notice.text} {notice.code && <span class="code">{notice.code}</span>}
          </p>
        </div>
      )}
    </div>
  );
}
