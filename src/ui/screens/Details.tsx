import type { JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { CheckoutState, OfferedProduct } from '../../index.js';
import { useUi } from '../context.js';
import type { Flows } from '../flows.js';
import { Backdrop } from '../parts/Backdrop.js';
import { Icon } from '../parts/Icon.js';
import { type Action, Actions } from '../parts/Message.js';
import { Summary } from '../parts/Summary.js';
import { areTermsCut, Terms, useLongTerms } from '../parts/Terms.js';
import { buyText, isForSale } from '../text/offer.js';
import { outsidePlanOf } from '../text/terms.js';
import { helpActions, showOutsidePlan, showText } from './reading.js';

/** Letters that reach below their line make a box this much taller than it shows, with no line cut off. */
const OVERHANG_PX = 10;

interface Props {
  product: OfferedProduct;
  state: CheckoutState;
  now: number;
  flows: Flows;
  /** Leads to the product, if the seller says where it is. */
  open?: Action;
  onBuy(termsCut: boolean): void;
  onBack(): void;
  onPurchases(): void;
}

export function Details({
  product,
  state,
  now,
  flows,
  open,
  onBuy,
  onBack,
  onPurchases,
}: Props): JSX.Element {
  const ui = useUi();
  const { t } = ui.text;
  const box = useRef<HTMLDivElement>(null);
  const longTerms = useLongTerms(box, product);
  const [cutShort, setCutShort] = useState(false);
  useLayoutEffect(() => {
    const description = box.current?.querySelector('.description');
    setCutShort(!!description && description.scrollHeight > description.clientHeight + OVERHANG_PX);
  }, [product.description, longTerms]);

  const forSale = isForSale(product);
  const outside = outsidePlanOf(product);
  const buy = {
    key: 'buy',
    label: state.payment ? t('opening') : buyText(ui.text, product),
    pays: true,
    run: () => onBuy(areTermsCut(box)),
  };
  const back = { key: 'back', label: t('back'), run: onBack };
  const actions: Action[] = forSale
    ? [buy, back]
    : [
        ...(open && product.owned ? [open] : []),
        back,
        outside
          ? { key: 'manage', label: t('outside.manage'), run: () => showOutsidePlan(ui, flows, outside) }
          : { key: 'purchases', label: t('viewPurchases'), run: onPurchases },
      ];
  if (cutShort)
    actions.push({
      label: t('readMore'),
      run: () => showText(ui, flows, product.title, product.description || ''),
    });
  if (forSale) actions.push(...helpActions(ui, flows, ['terms']));
  return (
    <main class="screen">
      <Backdrop product={product} large />
      <div class={longTerms ? 'details long-terms' : 'details'} ref={box}>
        <Summary product={product} now={now} />
        <Terms product={product} state={state} now={now} place="store" />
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
