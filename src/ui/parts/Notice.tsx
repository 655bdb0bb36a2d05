import type { JSX } from 'preact';
import { useLayoutEffect, useMemo, useRef } from 'preact/hooks';
import type { CheckoutState } from '../../index.js';
import { useUi } from '../context.js';
import { adviceKey, adviceText, failuresIn, supportCode } from '../text/errors.js';
import type { Text } from '../text/text.js';
import { Icon } from './Icon.js';

interface NoticeContent {
  /** A notice is read out again only when this changes. */
  subject: string;
  body: string;
  code?: string;
}

/** The one thing most worth saying. Storage comes before the rest, because it holds up deliveries. */
function noticeFor(text: Text, state: CheckoutState): NoticeContent | undefined {
  const { online, error, stale, syncing, status, balances } = state;
  const problems = failuresIn(state);
  if (!online) return { subject: 'offline', body: text.t('notice.offline') };
  const storage = [error, ...problems].find((problem) => problem?.code.startsWith('storage'));
  const worst = storage || error || problems[0];
  const saved = !storage && stale && !syncing && status === 'ready' ? text.t('notice.stale') : '';
  if (worst) {
    const advice = adviceText(text, adviceKey(worst, state));
    return { subject: worst.code, body: `${advice} ${saved}`, code: supportCode(text, worst) };
  }
  if (state.needsSignIn) return { subject: 'unauthorized', body: text.t('error.expired') };
  if (saved) return { subject: 'stale', body: saved };
  if (Object.values(balances).every((amount) => amount >= 0)) return undefined;
  const code = 'negative-balance';
  return { subject: code, body: adviceText(text, 'notice.debt'), code: supportCode(text, { code }) };
}

interface Props {
  state?: CheckoutState;
  /** A dialog or a payment has the viewer's attention, so reading out must wait. */
  covered: boolean;
}

export function Notice({ state, covered }: Props): JSX.Element {
  const { text, remote } = useUi();
  const notice = useMemo(() => state && noticeFor(text, state), [state]);
  const element = useRef<HTMLParagraphElement>(null);
  const announced = useRef<string | undefined>(undefined);
  useLayoutEffect(() => {
    if (covered || notice?.subject === announced.current) return undefined;
    // After the screen that is being drawn has placed its focus.
    const timer = setTimeout(() => {
      announced.current = notice?.subject;
      if (element.current) remote.announce(element.current);
    });
    return () => clearTimeout(timer);
  }, [notice?.subject, covered]);
  return (
    <div class="notices" role="status">
      {notice && (
        <div class="notice">
          <Icon name="alert" />
          <p id="notice" ref={element} tabIndex={-1}>
            {notice.body} {notice.code && <span class="code">{notice.code}</span>}
          </p>
        </div>
      )}
    </div>
  );
}
