import type { JSX } from 'preact';
import type { OfferedProduct } from '../../index.js';
import { useUi } from '../context.js';
import { kindOf, ownedText, priceText, statusOf } from '../text/offer.js';
import { Badge } from './Badge.js';

/** Beyond this many characters, a title needs smaller type and a second line. */
const LONG_TITLE = 22;

export function Headline({ id, title }: { id: string; title: string }): JSX.Element {
  return (
    <h1 id={id} class={title.length > LONG_TITLE ? 'headline long' : 'headline'} dir="auto">
      {title}
    </h1>
  );
}

/** What a product is and costs, shared by the hero and Details. */
export function Summary({ product, now }: { product: OfferedProduct; now: number }): JSX.Element {
  const { text } = useUi();
  return (
    <div class="summary">
      <p class="eyebrow">{text.t(`kind.${kindOf(product)}`)}</p>
      <Headline id="product-title" title={product.title} />
      <p class="description" dir="auto">
        {product.description || text.t(`about.${kindOf(product)}`)}
      </p>
      <p id="product-offer" class="offer-line">
        <span class="offer">{ownedText(text, product, now) || priceText(text, product)}</span>
        <Badge status={statusOf(text, product)} />
      </p>
    </div>
  );
}
