import type { JSX } from 'preact';
import { useMemo, useRef } from 'preact/hooks';
import { Art, type Pictured } from './Art.js';

/** A product's art behind the page. Each picture fades in over the one before, which keeps its element. */
export function Backdrop({ product, large }: { product: Pictured; large: boolean }): JSX.Element {
  const drawn = useRef<JSX.Element[]>([]);
  return useMemo(() => {
    const before = drawn.current.pop();
    const latest = <Art key={Number(before?.key ?? 0) + 1} product={product} />;
    drawn.current = [before || <span key={0} />, latest];
    return <div class={large ? 'backdrop large' : 'backdrop'}>{drawn.current.slice()}</div>;
  }, [product.id, product.image, large]);
}
