import type { JSX } from 'preact';
import type { OfferedProduct } from '../../checkout/ledger/types.js';
import { kindOf, ownedText, priceText, statusOf } from '../text/offer.js';
import { t } from '../text/translate.js';
import { Badge } from './Badge.js';

/** Beyond this many characters, a title needs smaller type and a second line. */
const LONG_TITLE = 22;

/** A product's headline, shared by the hero and Details. */
export function Summary({ product, now }: { product: OfferedProduct; now: number }): JSX.Element {
  return (
    <div class="summary">
      <p class="eyebrow">{t(`kind.${kindOf(product)}`)}</p>
      <h1
        id="product-title"
        class={product.title.length > LONG_TITLE ? 'headline long' : 'headline'}
        dir="auto"
      >
        {product.title}
      </h1>
      <p class="description" dir="auto">
        {product.description || t(`about.${kindOf(product)}`)}
      </p>
      <p id="product-offer" class="offer-line">
        <span class="line">{ownedText(product, now) || priceText(product)}</span>
        <Badge status={statusOf(product)} />
      </p>
    </div>
  );
}
