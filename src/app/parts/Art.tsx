import type { JSX } from 'preact';
import { useEffect, useMemo, useState } from 'preact/hooks';
import type { Product } from '../../checkout/types.js';
import { generatedArt } from './generated-art.js';

/** A large picture is slow to draw, so it waits until a held arrow has come to rest. */
const BACKDROP_REST_MS = 160;

type Pictured = Pick<Product, 'id' | 'type' | 'image'>;

export function Art({ product: { id, type, image } }: { product: Pictured }): JSX.Element {
  const [failed, setFailed] = useState<string>();
  const source = useMemo(
    () => (image && image !== failed ? image : generatedArt(id, type)),
    [id, type, image, failed],
  );
  return <img class="art" src={source} alt="" onError={() => setFailed(image)} />;
}

/** The focused product's art behind the page. Each picture fades in over the one before. */
export function Backdrop({ product, large }: { product: Pictured; large: boolean }): JSX.Element {
  const [shown, setShown] = useState([product, product]);
  useEffect(() => {
    const timer = setTimeout(
      () => setShown((pair) => (pair[1]?.id === product.id ? pair : [pair[1] as Pictured, product])),
      BACKDROP_REST_MS,
    );
    return () => clearTimeout(timer);
  }, [product]);
  const [before, latest] = shown as [Pictured, Pictured];
  return (
    <div class={large ? 'backdrop large' : 'backdrop'}>
      <Art key="before" product={before} />
      <Art key={`latest ${latest.id}`} product={latest} />
    </div>
  );
}
