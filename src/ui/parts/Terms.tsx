import type { JSX, RefObject } from 'preact';
import { useEffect, useState } from 'preact/hooks';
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

/** Whether the terms inside `screen` run past their room, so that the viewer cannot have read them all. */
export function areTermsCut(screen: RefObject<HTMLElement>): boolean {
  const terms = screen.current?.querySelector('.terms');
  return !!terms && terms.scrollHeight > terms.clientHeight + 4;
}

/** True once any terms have needed more room than usual. It stays so, or the screen would jump with each key. */
export function useLongTerms(screen: RefObject<HTMLElement>, product: OfferedProduct): boolean {
  const [long, setLong] = useState(false);
  useEffect(() => {
    if (!long && areTermsCut(screen)) setLong(true);
  }, [product]);
  return long;
}

export function TermList({
  id,
  terms,
  warnings,
}: {
  id?: string;
  terms: string[];
  warnings: string[];
}): JSX.Element {
  return (
    <ul id={id} class="terms">
      {terms.map((term) => (
        <li key={term}>
          <Icon name="check" />
          <span>{term}</span>
        </li>
      ))}
      {warnings.map((warning) => (
        <li key={warning} class="warning">
          <Icon name="alert" />
          <span>{warning}</span>
        </li>
      ))}
    </ul>
  );
}

export function Terms({ product, state, now, place, note }: Props): JSX.Element {
  const { text } = useUi();
  const terms = termsOf(text, product, state, now, place).concat(note || []);
  return <TermList id="product-terms" terms={terms} warnings={warningsOf(text, product, state, now)} />;
}
