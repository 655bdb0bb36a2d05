import type { ComponentChildren, JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { useUi } from '../context.js';
import { createFlows, type Flows } from '../flows.js';
import { Dialog, type MessageContent } from '../parts/Message.js';
import { Notice } from '../parts/Notice.js';
import { type ShownState, useShownState } from '../shown-state.js';

/** A sheet that is on screen takes Back itself. After this long, a Back that reaches us means there is none. */
const SHEET_PATIENCE_MS = 8000;

export interface FrameState extends ShownState {
  flows: Flows;
  dialog?: MessageContent;
}

/** What the store and the paywall both keep: the state to draw, and the dialog over it. */
export function useFrame(): FrameState {
  const ui = useUi();
  const { t } = ui.text;
  const [shown, onPaymentOver] = useShownState();
  const [opened, show] = useState<MessageContent | undefined>(undefined);
  const [flows] = useState(() => createFlows(ui, show, onPaymentOver));

  const { signInError, payment } = shown.state;
  // One from before the screens opened is not news.
  const { current: earlierError } = useRef(signInError);
  useLayoutEffect(() => {
    if (signInError && signInError !== earlierError) flows.showSignInError(signInError);
  }, [signInError]);

  const confirming = payment?.stage === 'confirming';
  return {
    ...shown,
    flows,
    dialog: confirming ? { title: t('confirming.title'), body: t('confirming.body') } : opened,
  };
}

interface Props {
  frame: FrameState;
  /** Called when Back has no dialog to close and no payment to wait for. */
  onBack(): void;
  /** The screen itself explains what went wrong, so no notice is needed. */
  explained?: boolean;
  children: ComponentChildren;
}

/** A page with its notice and dialog. It cannot be left between the start of a payment and its result. */
export function Frame({ frame, onBack, explained, children }: Props): JSX.Element {
  const { checkout, remote } = useUi();
  const { state, sheetOpenedAt, dialog, flows } = frame;
  useLayoutEffect(() => (sheetOpenedAt ? remote.loseTrackOfKeys : undefined), [sheetOpenedAt]);
  remote.locked = sheetOpenedAt !== undefined || state.payment?.stage === 'preparing';
  remote.onBack = () => {
    if (sheetOpenedAt) {
      if (performance.now() - sheetOpenedAt >= SHEET_PATIENCE_MS) checkout.stopWaitingForPayment();
    } else if (state.payment || dialog?.staysOpen) return;
    else if (dialog) flows.show();
    else onBack();
  };
  return (
    <div class={sheetOpenedAt ? 'screen frozen' : 'screen'}>
      <div class="screen" data-layer aria-hidden={dialog ? true : undefined}>
        {children}
        <Notice state={explained ? undefined : state} covered={!!dialog || remote.locked} />
      </div>
      {dialog && <Dialog content={dialog} />}
    </div>
  );
}
