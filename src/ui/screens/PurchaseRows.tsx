import type { JSX } from 'preact';
import type { HistoryItem } from '../../index.js';
import { useUi } from '../context.js';
import { Art } from '../parts/Art.js';
import { Badge } from '../parts/Badge.js';
import type { Slot } from '../parts/Track.js';
import { accessText, sourceText } from '../text/offer.js';
import type { PurchaseCard } from './purchase-cards.js';

const TONES = { delivered: 'plain', pending: 'waiting', refunded: 'offer' } as const;

interface CardProps {
  card: PurchaseCard;
  slot: Slot;
  now: number;
  onSelect(): void;
}

export function AccessCard({ card, slot, now, onSelect }: CardProps): JSX.Element {
  const { text } = useUi();
  const { held, type, access, plan, product } = card;
  const lasts = access ? accessText(text, access, now) : text.t('access.charging');
  const action = plan ? text.t('cancelSubscription') : sourceText(text, held);
  const label = [held.title, lasts, action].filter(Boolean).join(', ');
  return (
    <button type="button" class="card" {...slot} aria-label={label} onClick={onSelect}>
      <Art product={{ id: held.productId, type, image: product?.image }} size="tile" />
      <span class="card-text">
        <b class="line" dir="auto">
          {held.title}
        </b>
        <span>{lasts}</span>
        <span class="card-action line">{action}</span>
      </span>
    </button>
  );
}

export function HistoryRow({ item, slot, now }: { item: HistoryItem; slot: Slot; now: number }): JSX.Element {
  const { text } = useUi();
  const date = text.date(item.orderedAt, now);
  const price = item.source === 'gift' ? sourceText(text, item) : text.price(item);
  const status = text.t(item.status);
  return (
    <article
      class={`receipt ${item.status}`}
      {...slot}
      aria-label={[item.title, price, status, date].join(', ')}
    >
      <b class="line" dir="auto">
        {item.title}
      </b>
      <span class="receipt-id line">{item.id}</span>
      <span class="receipt-date line">{date}</span>
      <span class="receipt-status">
        <Badge status={{ tone: TONES[item.status], text: status }} />
      </span>
      <span class="receipt-price line">{price}</span>
    </article>
  );
}
