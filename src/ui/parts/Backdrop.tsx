import type { JSX } from 'preact';
import { Art, type Pictured } from './Art.js';

/** A product's art behind the page. */
export function Backdrop({ product, large }: { product: Pictured; large: boolean }): JSX.Element {
  return (
    <div class={large ? 'backdrop large' : 'backdrop'}>
      <Art product={product} size="backdrop" />
    </div>
  );
}
