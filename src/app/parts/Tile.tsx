import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import type { OfferedProduct } from '../../checkout/types.js';
import { offerText, ownedText, statusOf } from '../text/offer.js';
import { Art } from './Art.js';
import { Badge } from './Badge.js';
import type { Slot } from './Track.js';

interface Props {
  product: OfferedProduct;
  slot: Slot;
  now: number;
  pictured: boolean;
  onOpen(): void;
}

function describeTile(
  product: OfferedProduct,
  now: number,
  pictured: boolean,
): { label: string; face: JSX.Element } {
  const status = statusOf(product);
  const price = offerText(product);
  const owned = ownedText(product, now);
  return {
    label: [product.title, price, status?.text, owned].filter(Boolean).join(', '),
    face: (
      <>
        <span class="tile-frame">
          {pictured && <Art product={product} />}
          <Badge status={status} />
        </span>
        <span class="tile-title line" dir="auto">
          {product.title}
        </span>
        <span class="tile-price">{owned || price}</span>
      </>
    ),
  };
}

export function Tile({ product, slot, now, pictured, onOpen }: Props): JSX.Element {
  const { label, face } = useMemo(() => describeTile(product, now, pictured), [product, now, pictured]);
  return (
    <button
      type="button"
      class="tile"
      {...slot}
      aria-label={label}
      data-item-id={product.id}
      data-owned={String(product.owned)}
      onClick={onOpen}
    >
      {face}
    </button>
  );
}
