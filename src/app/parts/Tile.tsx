import type { JSX } from 'preact';
import type { OfferedProduct } from '../../checkout/types.js';
import { ownedText, priceText, statusOf } from '../text/offer.js';
import { Art } from './Art.js';
import { Badge } from './Badge.js';
import type { Slot } from './Track.js';

interface Props {
  product: OfferedProduct;
  slot: Slot;
  now: number;
  onOpen(): void;
}

export function Tile({ product, slot, now, onOpen }: Props): JSX.Element {
  const status = statusOf(product);
  const price = priceText(product);
  const access = ownedText(product, now);
  return (
    <button
      type="button"
      class="tile"
      {...slot}
      aria-label={[product.title, price, status?.text, access].filter(Boolean).join(', ')}
      data-item-id={product.id}
      data-owned={String(product.owned)}
      onClick={onOpen}
    >
      <span class="tile-frame">
        <Art product={product} />
        <Badge status={status} />
      </span>
      <span class="tile-title line">
        <bdi>{product.title}</bdi>
      </span>
      <span class="tile-price line">{access || price}</span>
    </button>
  );
}
