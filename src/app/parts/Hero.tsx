import type { JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { OfferedProduct } from '../../checkout/ledger/types.js';
import { Backdrop } from './Backdrop.js';
import { Memo } from './Memo.js';
import { Summary } from './Summary.js';

/** Longer than the gap between the repeats of a held key. */
const REST_MS = 160;

interface Props {
  product: OfferedProduct;
  now: number;
  pictured: boolean;
}

/** The focused product, large. It follows a single press at once, and waits until a held arrow has come to rest. */
export function Hero({ product, now, pictured }: Props): JSX.Element {
  const [, redraw] = useState({});
  const { current: view } = useRef({ shown: product, latest: product, moving: false });
  const moved = product.id !== view.latest.id;
  view.latest = product;
  if (!view.moving || product.id === view.shown.id) view.shown = product;
  useLayoutEffect(() => {
    view.moving = moved;
    const timer = setTimeout(() => {
      view.moving = false;
      if (view.shown !== view.latest) redraw({});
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
