import type { JSX } from 'preact';
import { useLayoutEffect, useMemo, useState } from 'preact/hooks';
import type { Checkout, OfferedProduct } from '../../index.js';
import { useUi } from '../context.js';
import { Brand } from '../parts/Brand.js';
import { Unheld } from '../parts/Memo.js';
import { ScreenMessage } from '../parts/Message.js';
import { createCursor } from '../remote/cursor.js';
import { entitlementsOf } from '../text/compare-plans.js';
import { isCancellable, isForSale } from '../text/offer.js';
import { blockedText } from '../text/terms.js';
import type { PaywallRequest, PaywallResult } from '../types.js';
import { Frame, useFrame } from './Frame.js';
import { Plans } from './Plans.js';
import { showOutsidePlan } from './reading.js';

/** A shorter wait shows nothing, so that a subscriber sees no flash of a paywall. */
const SILENT_WAIT_MS = 500;

/** Nothing tells a TV of a purchase on a phone, so the paywall asks: soon after it opens, and then less often. */
const [FIRST_SYNC_MS, SLOWEST_SYNC_MS] = [1000, 60_000];

function keepSyncing(checkout: Checkout): () => void {
  let timer: number;
  function syncAfter(wait: number): void {
    timer = window.setTimeout(() => {
      const { signedIn, online, syncing, payment } = checkout.getState();
      if (signedIn && online && !syncing && !payment && !document.hidden) checkout.sync();
      syncAfter(Math.min(wait + 4000, SLOWEST_SYNC_MS));
    }, wait);
  }
  syncAfter(FIRST_SYNC_MS);
  return () => clearTimeout(timer);
}

/** The product, if any, whose payment would give the entitlement once it is confirmed. */
export function paidFor(products: OfferedProduct[], entitlement: string): OfferedProduct | undefined {
  return products.find((one) => one.pending && !one.blockedBy && entitlementsOf(one).includes(entitlement));
}

interface Props {
  request: PaywallRequest;
  /** Called when there is something for the viewer to see. */
  onShow(): void;
  onClose(status: PaywallResult['status']): void;
}

export function Paywall({ request, onShow, onClose }: Props): JSX.Element {
  const ui = useUi();
  const { checkout, text } = ui;
  const { t } = text;
  const frame = useFrame();
  const { state, now, flows, dialog } = frame;
  const [cursor] = useState(createCursor);
  // `ended` holds the paywall open for as long as the dialog that follows a payment.
  const [purchase, setPurchase] = useState<'under-way' | 'ended' | 'pending' | undefined>(undefined);
  const has = useMemo(() => checkout.has(request.entitlement), [state]);
  const plans = useMemo(
    () =>
      state.products.filter(
        (product) => !product.presentation?.hidden && entitlementsOf(product).includes(request.entitlement),
      ),
    [state.products],
  );

  const paying = purchase === 'under-way' || !!state.payment || !!frame.sheetOpenedAt;
  const unlocked = has === true && !paying && !(purchase === 'ended' && dialog);
  // After "do not pay again", no other card may take a second payment.
  const awaited = paying ? undefined : paidFor(state.products, request.entitlement);
  const offered = has !== undefined && plans.length > 0 && !awaited;
  const waiting =
    !offered &&
    !awaited &&
    !state.error &&
    (has === undefined || state.status === 'loading' || (state.syncing && state.stale));
  useLayoutEffect(() => keepSyncing(checkout), []);
  useLayoutEffect(() => {
    if (unlocked) onClose('unlocked');
    else if (purchase === 'pending' && !dialog) onClose('pending');
  });
  useLayoutEffect(() => {
    if (unlocked) return undefined;
    if (!waiting) return onShow();
    const timer = setTimeout(onShow, SILENT_WAIT_MS);
    return () => clearTimeout(timer);
  }, [waiting, unlocked]);

  const leave = (): void => onClose(has ? 'unlocked' : awaited ? 'pending' : 'closed');

  function explain(plan: OfferedProduct): void {
    const { blockedBy, title } = plan;
    if (blockedBy?.billedBy) {
      showOutsidePlan(ui, flows, blockedBy);
      return;
    }
    const actions = [{ label: t('close'), run: () => flows.show() }];
    if (blockedBy && isCancellable(blockedBy)) {
      actions.push({ label: t('cancelSubscription'), run: () => flows.askToCancel([blockedBy]) });
    }
    const body = blockedText(text, plan, now) || t(plan.pending ? 'terms.pending' : 'error.owned');
    flows.show({ icon: 'clock', title, body, actions });
  }

  async function select(plan: OfferedProduct, termsCut: boolean): Promise<void> {
    if (!isForSale(plan)) return explain(plan);
    setPurchase('under-way');
    const status = await flows.buy(plan, {
      place: 'app',
      termsCut,
      isWanted: () =>
        !checkout.has(request.entitlement) && !paidFor(checkout.getState().products, request.entitlement),
    });
    const warns = status === 'delivered' && !!plan.plansStillCharging?.length;
    if (warns) flows.thank(plan);
    setPurchase(warns ? 'ended' : status === 'pending' ? 'pending' : undefined);
  }

  function screen(): JSX.Element {
    if (offered) {
      return (
        <Plans
          request={request}
          plans={plans}
          frame={frame}
          cursor={cursor}
          onSelect={select}
          onLeave={leave}
        />
      );
    }
    if (awaited) {
      const body = t('pending.body', { title: awaited.title });
      return (
        <ScreenMessage
          icon="clock"
          title={t('pending.title')}
          body={body}
          actions={[{ label: t('close'), run: leave }]}
        />
      );
    }
    if (waiting) return <ScreenMessage title={t('oneMoment')} />;
    const actions = flows.recoveryActions(() => checkout.sync());
    // A member can sign in where nothing is on sale.
    const member =
      !state.signedIn &&
      !actions.some(({ key }) => key === 'sign-in') &&
      flows.signInAction(t('signIn.member'));
    actions.push(...(member ? [member] : []), { label: t('close'), run: leave });
    return state.error ? (
      <ScreenMessage icon="alert" title={t('paywall.error')} error={state.error} actions={actions} />
    ) : (
      <ScreenMessage icon="bag" title={t('empty.title')} body={t('empty.body')} actions={actions} />
    );
  }

  return (
    <Frame frame={frame} onBack={leave} explained={!offered}>
      <header class="header">
        <Brand pictured />
      </header>
      <Unheld>{screen}</Unheld>
    </Frame>
  );
}
