import type { JSX } from 'preact';
import type { OfferedProduct } from '../../checkout/ledger/types.js';
import type { CheckoutState } from '../../checkout/session/types.js';
import { Backdrop } from '../parts/Backdrop.js';
import { Icon } from '../parts/Icon.js';
import { Actions } from '../parts/Message.js';
import { Summary } from '../parts/Summary.js';
import { buyText, termsOf, warningsOf } from '../text/offer.js';
import { t } from '../text/translate.js';

interface Props {
  product: OfferedProduct;
  state: CheckoutState;
  now: number;
  onBuy(): void;
  onBack(): void;
  onPurchases(): void;
}

export function Details({ product, state, now, onBuy, onBack, onPurchases }: Props): JSX.Element {
  const forSale = !product.owned && !product.pending;
  const back = { key: 'back', label: t('back'), run: onBack };
  const actions = forSale
    ? [{ key: 'buy', label: state.payment ? t('opening') : buyText(product), run: onBuy }, back]
    : [back, { key: 'purchases', label: t('viewPurchases'), run: onPurchases }];
  return (
    <main class="screen">
      <Backdrop product={product} large />
      <div class="details">
        <Summary product={product} now={now} />
        <ul id="product-terms" class="terms">
          {termsOf(product, state, now).map((term) => (
            <li key={term}>
              <Icon name="check" />
              {term}
            </li>
          ))}
          {warningsOf(product, state).map((warning) => (
            <li key={warning} class="warning">
              <Icon name="alert" />
              {warning}
            </li>
          ))}
        </ul>
        <Actions actions={actions} describedBy="product-title product-offer product-terms" />
        {forSale && (
          <p class="secure">
            <Icon name="lock" />
            {t('terms.secure')}
          </p>
        )}
      </div>
    </main>
  );
}
