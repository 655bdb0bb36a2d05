import type { JSX } from 'preact';
import type { OfferedProduct } from '../../index.js';
import { useUi } from '../context.js';
import { comparePlan } from '../text/compare-plans.js';
import type { PhraseKey } from '../text/languages/en.js';
import { isForSale, kindOf, periodText, priceText, statusOf, trialDaysOf } from '../text/offer.js';
import { Badge } from './Badge.js';
import type { Slot } from './Track.js';

const PADDING = 28;
const LARGEST_PRICE = 64;

/** About how many ems wide a price is in bold, with room to spare. */
function widthOf(price: string): number {
  const visible = price.replace(/[\u200e\u200f]/g, '');
  const wide = visible.replace(/[\s.,٫٬]/g, '');
  return 0.68 * wide.length + 0.3 * (visible.length - wide.length);
}

interface Props {
  plan: OfferedProduct;
  /** All that are offered, to compare it with. */
  plans: OfferedProduct[];
  slot: Slot;
  width: number;
  /** Its payment is being prepared. */
  opening: boolean;
  onSelect(): void;
}

function actionKey(plan: OfferedProduct): PhraseKey {
  if (!isForSale(plan)) return 'readMore';
  if (plan.plansReplaced?.length) return 'plan.switch';
  if (plan.type === 'subscription') return trialDaysOf(plan) ? 'plan.trial' : 'plan.subscribe';
  return kindOf(plan) === 'rental' ? 'plan.rent' : 'plan.buy';
}

/** One way to pay. The amount that is billed is its largest figure, and is never cut short. */
export function PlanCard({ plan, plans, slot, width, opening, onSelect }: Props): JSX.Element {
  const { text } = useUi();
  const status = statusOf(text, plan);
  const { perMonth, saving } = comparePlan(text, plan, plans);
  const action = text.t(opening ? 'opening' : actionKey(plan));
  // One size for all the cards, which the longest price sets.
  const ems = Math.max(...plans.map((one) => widthOf(text.price(one))));
  const fontSize = Math.min(LARGEST_PRICE, Math.floor((width - 2 * PADDING) / ems));
  const spoken = [plan.title, priceText(text, plan), status?.text, perMonth, saving, action];
  return (
    <button
      type="button"
      class="plan"
      style={`width:${width}px`}
      {...slot}
      aria-label={spoken.filter(Boolean).join(', ')}
      aria-describedby="product-terms"
      data-item-id={plan.id}
      data-owned={String(plan.owned)}
      data-pays
      onClick={onSelect}
    >
      <span class="plan-badge">
        <Badge status={status} />
      </span>
      <span class="plan-title" dir="auto">
        {plan.title}
      </span>
      <span class="plan-price" style={`font-size:${fontSize}px`}>
        {text.price(plan)}
      </span>
      <span class="plan-period line">{periodText(text, plan)}</span>
      <span class="plan-comparison">
        {perMonth && <span>{perMonth}</span>} {saving && <b>{saving}</b>}
      </span>
      <span class="plan-action">{action}</span>
    </button>
  );
}
