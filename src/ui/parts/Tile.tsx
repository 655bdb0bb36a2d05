import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import type { OfferedProduct } from '../../index.js';
import { useUi } from '../context.js';
import { offerText, ownedText, statusOf } from '../text/offer.js';
import { Art } from './Art.js';
import { Badge } from './Badge.js';
import { Memo } from './Memo.js';
import type { Slot } from './Track.js';

interface Props {
  product: OfferedProduct;
  slot: Slot;
  now: number;
  pictured: boolean;
  onSelect(): void;
}

export function Tile({ product, slot, now, pictured, onSelect }: Props): JSX.Element {
  const { text } = useUi();
  const [status, price, owned] = useMemo(
    () => [statusOf(text, product), offerText(text, product), ownedText(text, product, now)] as const,
    [product, now],
  );
  return (
    <button
      type="button"
      class="tile"
      {...slot}
      aria-label={[product.title, price, status?.text, owned].filter(Boolean).join(', ')}
      data-item-id={product.id}
      data-owned={String(product.owned)}
      onClick={onSelect}
    >
      <Memo inputs={[product, now, pictured]}>
        {() => (
          <>
            <span class="tile-frame">
              {pictured && <Art product={product} size="tile" />}
              <Badge status={status} />
            </span>
            <span class="tile-title line" dir="auto">
              {product.title}
            </span>
            <span class="tile-price">{owned || price}</span>
          </>
        )}
      </Memo>
    </button>
  );
}
