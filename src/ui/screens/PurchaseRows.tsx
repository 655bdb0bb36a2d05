import type { JSX } from 'preact';
import type { HistoryItem } from '../../index.js';
import { useUi } from '../context.js';
import { Art } from '../parts/Art.js';
import { Badge } from '../parts/Badge.js';
import type { Slot } from '../parts/Track.js';
import { accessText, isCancellable, sourceText } from '../text/offer.js';
import type { Text } from '../text/text.js';
import type { PurchaseCard } from './purchase-cards.js';

const TONES = { delivered: 'plain', pending: 'waiting', refunded: 'offer' } as const;

interface CardProps {
  card: PurchaseCard;
  slot: Slot;
  now: number;
  onSelect(): void;
}

function standingText(text: Text, { access, plan }: PurchaseCard, now: number): string {
  if (plan?.transferred) return text.t('access.moved');
  if (plan?.replaced && plan.mayCharge) return text.t('access.replaced');
  return access ? accessText(text, access, now) : text.t('access.charging');
}

export function AccessCard({ card, slot, now, onSelect }: CardProps): JSX.Element {
  const { text } = useUi();
  const { held, type, plan, product } = card;
  const lasts = standingText(text, card, now);
  const action = plan && isCancellable(plan) ? text.t('cancelSubscription') : sourceText(text, held);
  const label = [held.title, lasts, action].filter(Boolean).join(', ');
  return (
    <button type="button" class="card" {...slot} aria-label={label} onClick={onSelect}>
      <Art product={{ id: held.productId, type, image: product?.image }} size="tile" />
      <span class="card-text">
        <b class="line" dir="auto">
          {held.title}
        </b>
        <span>{lasts}</span>
        <span class="card-action">{action}</span>
      </span>
    </button>
  );
}

export function HistoryRow({ item, slot, now }: { item: HistoryItem; slot: Slot; now: number }): JSX.Element {
  const { text } = useUi();
  const date = text.date(item.orderedAt, now);
  const trial = item.status === 'delivered' && !!item.trialEndsAt;
  const charged = trial ? { ...item, price: item.price && '0' } : item;
  const price = item.source === 'gift' ? sourceText(text, item) : item.billedBy || text.price(charged);
  const status = text.t(trial ? 'freeTrial' : item.status);
  return (
    <article
      class={`receipt ${item.status}`}
      {...slot}
      aria-label={[item.title, price, status, date].join(', ')}
    >
      <b class="line" dir="auto">
        {item.title}
      </b>
      <span class="receipt-id line">{item.billedBy ? '' : item.id}</span>
      <span class="receipt-date line">{date}</span>
      <span class="receipt-status">
        <Badge status={{ tone: TONES[item.status], text: status }} />
      </span>
      <span class="receipt-price line">{price}</span>
    </article>
  );
}
