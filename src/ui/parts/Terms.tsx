import type { JSX } from 'preact';
import type { CheckoutState, OfferedProduct } from '../../index.js';
import { useUi } from '../context.js';
import { type TermsPlace, termsOf, warningsOf } from '../text/terms.js';
import { Icon } from './Icon.js';

interface Props {
  product: OfferedProduct;
  state: CheckoutState;
  now: number;
  place: TermsPlace;
  /** One more sentence, after the terms. */
  note?: string;
}

export function Terms({ product, state, now, place, note }: Props): JSX.Element {
  const { text } = useUi();
  return (
    <ul id="product-terms" class="terms">
      {termsOf(text, product, state, now, place)
        .concat(note || [])
        .map((term) => (
          <li key={term}>
            <Icon name="check" />
            {term}
          </li>
        ))}
      {warningsOf(text, product, state).map((warning) => (
        <li key={warning} class="warning">
          <Icon name="alert" />
          {warning}
        </li>
      ))}
    </ul>
  );
}
