import type { JSX } from 'preact';
import { useLayoutEffect, useMemo, useState } from 'preact/hooks';
import type { Checkout } from '../checkout/session/types.js';
import { useFirstFrame } from './first-frame.js';
import { createFlows } from './flows.js';
import { Header, type Tab } from './parts/Header.js';
import { Unheld } from './parts/Memo.js';
import { Dialog, type MessageContent } from './parts/Message.js';
import { Notice } from './parts/Notice.js';
import { createCursor } from './remote/cursor.js';
import type { Remote } from './remote/remote.js';
import { Details } from './screens/Details.js';
import { Purchases } from './screens/Purchases.js';
import { awaitsProducts, Store } from './screens/Store.js';
import type { AppSettings } from './settings.js';
import { useShownState } from './shown-state.js';
import { t } from './text/translate.js';

/** A sheet that is on screen takes Back itself. After this long, a Back that reaches us means there is none. */
const SHEET_PATIENCE_MS = 8000;

interface Props {
  checkout: Checkout;
  settings: AppSettings;
  remote: Remote;
  onFirstFrame(): void;
}

export function App({ checkout, settings, remote, onFirstFrame }: Props): JSX.Element {
  const { state, now, sheetOpenedAt } = useShownState(checkout);
  const [{ tab, productId }, go] = useState<{ tab: Tab; productId?: string }>({ tab: 'store' });
  const [opened, show] = useState<MessageContent | undefined>(undefined);
  const [storeCursor] = useState(createCursor);
  const [purchasesCursor] = useState(createCursor);
  const firstFrame = useFirstFrame(!awaitsProducts(state), onFirstFrame);
  const leaveDetails = (): void => go((route) => ({ tab: route.tab }));
  const flows = useMemo(() => createFlows(checkout, { show, leaveDetails }), [checkout]);
  const product = useMemo(
    () => (productId === undefined ? undefined : state.products.find(({ id }) => id === productId)),
    [state.products, productId],
  );
  const confirming = state.payment?.stage === 'confirming';
  const dialog = confirming ? { title: t('confirming.title'), body: t('confirming.body') } : opened;

  // A product that went off sale must not reopen, with Buy focused, if it comes back.
  useLayoutEffect(() => {
    if (productId !== undefined && !product) leaveDetails();
  }, [productId, product]);
  useLayoutEffect(() => (sheetOpenedAt ? remote.loseTrackOfKeys : undefined), [remote, sheetOpenedAt]);
  remote.locked = sheetOpenedAt !== undefined || state.payment?.stage === 'preparing';
  remote.onBack = () => {
    if (sheetOpenedAt) {
      if (performance.now() - sheetOpenedAt >= SHEET_PATIENCE_MS) checkout.stopWaitingForPayment();
    } else if (state.payment) return;
    else if (dialog) show(undefined);
    else if (product) leaveDetails();
    else if (tab !== 'store') go({ tab: 'store' });
    else flows.askToExit(settings.name);
  };

  const open = (id: string): void => go({ tab, productId: id });
  return (
    <div class={sheetOpenedAt ? 'screen frozen' : 'screen'}>
      <div class="screen" data-layer aria-hidden={dialog ? true : undefined}>
        <Header
          settings={settings}
          state={state}
          tab={product ? undefined : tab}
          pictured={!firstFrame}
          onTab={(next) => go({ tab: next })}
          onSignIn={flows.signIn}
        />
        <Unheld>
          {() =>
            product ? (
              <Details
                product={product}
                state={state}
                now={now}
                onBuy={() => flows.buy(product)}
                onBack={leaveDetails}
                onPurchases={() => go({ tab: 'purchases' })}
              />
            ) : tab === 'store' ? (
              <Store
                state={state}
                now={now}
                cursor={storeCursor}
                firstFrame={firstFrame}
                onOpen={open}
                onRetry={() => checkout.sync()}
              />
            ) : (
              <Purchases
                state={state}
                now={now}
                cursor={purchasesCursor}
                onOpen={open}
                onCancel={flows.askToCancel}
                onRestore={flows.restore}
                onSignIn={flows.signIn}
                onBrowse={() => go({ tab: 'store' })}
              />
            )
          }
        </Unheld>
        <Notice state={state} />
      </div>
      {dialog && <Dialog content={dialog} />}
    </div>
  );
}
