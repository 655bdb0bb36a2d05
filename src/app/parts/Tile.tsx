import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import type { OfferedProduct } from '../../checkout/ledger/types.js';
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
  onOpen(): void;
}

export function Tile({ product, slot, now, pictured, onOpen }: Props): JSX.Element {
  const [status, price, owned] = useMemo(
    () => [statusOf(product), offerText(product), ownedText(product, now)] as const,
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
      onClick={onOpen}
    >
      <Memo inputs={[product, now, pictured]}>
        {() => (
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
        )}
      </Memo>
    </button>
  );
}
