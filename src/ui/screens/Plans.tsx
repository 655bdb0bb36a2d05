import type { JSX } from 'preact';
import { useRef } from 'preact/hooks';
import type { OfferedProduct } from '../../index.js';
import { useUi } from '../context.js';
import { Backdrop } from '../parts/Backdrop.js';
import { Icon } from '../parts/Icon.js';
import { PlanCard } from '../parts/PlanCard.js';
import { Headline } from '../parts/Summary.js';
import { areTermsCut, Terms, useLongTerms } from '../parts/Terms.js';
import { Track } from '../parts/Track.js';
import { type Cursor, useMoves } from '../remote/cursor.js';
import { comparePlan } from '../text/compare-plans.js';
import { kindOf } from '../text/offer.js';
import type { PaywallRequest } from '../types.js';
import type { FrameState } from './Frame.js';
import { helpActions } from './reading.js';

const ROW_WIDTH = 1728;
const GAP = 28;
const WIDEST_CARD = 480;
/** More than this many slide in from the side. */
const WHOLE_CARDS = 5;

interface Props {
  request: PaywallRequest;
  /** Never empty. */
  plans: OfferedProduct[];
  frame: FrameState;
  cursor: Cursor;
  onSelect(plan: OfferedProduct, termsCut: boolean): void;
  onLeave(): void;
}

/** The paywall's offer: every way to get the entitlement, side by side, over the terms of the one with focus. */
export function Plans({ request, plans, frame, cursor, onSelect, onLeave }: Props): JSX.Element {
  const ui = useUi();
  const { t, localize } = ui.text;
  const { state, now, flows } = frame;
  useMoves(cursor);
  const first = plans[0] as OfferedProduct;
  const current = plans[cursor.indexIn('plans', plans)] as OfferedProduct;
  const screen = useRef<HTMLElement>(null);
  const longTerms = useLongTerms(screen, current);
  const visible = Math.min(plans.length, WHOLE_CARDS);
  const width = Math.min(WIDEST_CARD, Math.floor((ROW_WIDTH + GAP) / visible) - GAP);

  // Renting and buying one film share its title.
  const oneTitle = plans.every(({ title, type }) => title === first.title && type !== 'subscription');
  const title = localize(request.title) || (oneTitle ? first.title : t('paywall.title'));
  const about = localize(request.text) || current.description || t(`about.${kindOf(current)}`);
  const image = request.image || plans.find((plan) => plan.image)?.image;
  const account =
    state.signedIn && !state.needsSignIn
      ? { key: 'restore', label: t('restore'), run: () => flows.restore(request.entitlement) }
      : flows.signInAction(t(state.signedIn ? 'signIn' : 'signIn.member'));
  const links = [
    ...(account ? [account] : []),
    ...helpActions(ui, flows),
    { key: 'leave', label: t('notNow'), run: onLeave },
  ];
  return (
    <main class={longTerms ? 'screen paywall long-terms' : 'screen paywall'} ref={screen}>
      <Backdrop product={{ id: first.id, type: first.type, image }} large={false} />
      <div class="paywall-intro">
        <Headline id="paywall-title" title={title} />
        <p class="description" dir="auto">
          {about}
        </p>
      </div>
      <section class="plans" aria-labelledby="paywall-title">
        <Track
          name="plans"
          items={plans}
          cursor={cursor}
          active
          step={width + GAP}
          visible={visible}
          marksOutside
          followsPointer
          inputs={[plans, state.payment]}
        >
          {(plan, slot) => (
            <PlanCard
              plan={plan}
              plans={plans}
              slot={slot}
              width={width}
              opening={state.payment?.productId === plan.id}
              onSelect={() => onSelect(plan, areTermsCut(screen))}
            />
          )}
        </Track>
      </section>
      <Terms
        product={current}
        state={state}
        now={now}
        place="app"
        note={comparePlan(ui.text, current, plans).comparedWith}
      />
      <div class="paywall-links" data-row>
        {links.map(({ key, label, run }) => (
          <button key={key} type="button" class="button small" onClick={run}>
            {label}
          </button>
        ))}
        <p class="secure">
          <Icon name="lock" />
          <span>{t('terms.secure')}</span>
        </p>
      </div>
    </main>
  );
}
