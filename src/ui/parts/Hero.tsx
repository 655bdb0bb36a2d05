import type { JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { OfferedProduct } from '../../index.js';
import { Backdrop } from './Backdrop.js';
import { Memo } from './Memo.js';
import { Summary } from './Summary.js';

/** Longer than the gap between the repeats of a held key. */
const REST_MS = 200;

interface Props {
  product: OfferedProduct;
  now: number;
  pictured: boolean;
}

/** The focused product, large. It follows once focus has come to rest, so that it never delays a key. */
export function Hero({ product, now, pictured }: Props): JSX.Element {
  const [, redraw] = useState({});
  const { current: view } = useRef({ shown: product, latest: product });
  view.latest = product;
  if (product.id === view.shown.id) view.shown = product;
  useLayoutEffect(() => {
    if (view.shown === product) return undefined;
    const timer = setTimeout(() => {
      view.shown = view.latest;
      redraw({});
    }, REST_MS);
    return () => clearTimeout(timer);
  }, [product.id]);

  const { shown } = view;
  return (
    <Memo inputs={[shown, now, pictured]}>
      {() => (
        <>
          {pictured && <Backdrop product={shown} large={false} />}
          <div class="hero">
            <Summary product={shown} now={now} />
          </div>
        </>
      )}
    </Memo>
  );
}
