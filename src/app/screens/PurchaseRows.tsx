import type { JSX } from 'preact';
import type { Entitlement, HistoryItem } from '../../checkout/ledger/types.js';
import { Art } from '../parts/Art.js';
import { Badge } from '../parts/Badge.js';
import type { Slot } from '../parts/Track.js';
import { formatDate, formatPrice } from '../text/format.js';
import { accessText, isCancellable } from '../text/offer.js';
import { t } from '../text/translate.js';

const TONES = { delivered: 'plain', pending: 'waiting', refunded: 'offer' } as const;

interface CardProps {
  access: Entitlement;
  image?: string;
  slot: Slot;
  now: number;
  onSelect(): void;
}

export function AccessCard({ access, image, slot, now, onSelect }: CardProps): JSX.Element {
  const lasts = accessText(access, now);
  const elsewhere = access.source === 'galaxy-store' ? t('access.galaxy') : '';
  const action = isCancellable(access) ? t('cancelSubscription') : elsewhere;
  const label = [access.title, lasts, action].filter(Boolean).join(', ');
  return (
    <button type="button" class="card" {...slot} aria-label={label} onClick={onSelect}>
      <Art product={{ id: access.productId, type: access.type, image }} />
      <span class="card-text">
        <b class="line" dir="auto">
          {access.title}
        </b>
        <span>{lasts}</span>
        <span class="card-action line">{action}</span>
      </span>
    </button>
  );
}

export function HistoryRow({ item, slot, now }: { item: HistoryItem; slot: Slot; now: number }): JSX.Element {
  const date = formatDate(item.orderedAt, now);
  const price = formatPrice(item);
  const status = t(item.status);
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
