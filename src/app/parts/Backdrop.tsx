import type { JSX } from 'preact';
import { useRef } from 'preact/hooks';
import { Art, type Pictured } from './Art.js';

/** A product's art behind the page. Each picture fades in over the one before, which keeps its element. */
export function Backdrop({ product, large }: { product: Pictured; large: boolean }): JSX.Element {
  const { current: shown } = useRef<{ turn: number; before?: Pictured; latest: Pictured }>({
    turn: 0,
    latest: product,
  });
  if (product.id !== shown.latest.id) {
    shown.before = shown.latest;
    shown.turn++;
  }
  shown.latest = product;
  const { turn, before } = shown;
  return (
    <div class={large ? 'backdrop large' : 'backdrop'}>
      {before ? <Art key={turn - 1} product={before} /> : <span />}
      <Art key={turn} product={product} />
    </div>
  );
}
