import { useEffect, useRef } from 'preact/hooks';
import type { Product } from '../index.js';
import { useUi } from './context.js';
import { own } from './own.js';

/** Six seconds of a held key. A tile's copy is some 25 kB, and is not decoded until it is drawn. */
const AHEAD = 60;
/** Longer than the gap between the repeats of a held key. */
const REST_MS = 300;
const BETWEEN_LOADS_MS = 30;

/**
 * While the focus rests, loads the pictures of the tiles further along its rail, so that a held key finds them in
 * memory. Only the build's small copies are loaded so: an original may be of any size.
 */
export function usePicturesAhead(products: readonly Product[] | undefined, position: number): void {
  const { pictures } = useUi().options;
  const { current: loaded } = useRef(new Map<string, HTMLImageElement>());
  useEffect(() => {
    if (!pictures || !products) return undefined;
    function loadNext(): void {
      const wanted = (products || [])
        .slice(position, position + AHEAD)
        .map(({ image }) => own(pictures, image || ''))
        .map((copies) => (copies?.tile === copies?.backdrop ? undefined : copies?.tile));
      for (const address of loaded.keys()) if (!wanted.includes(address)) loaded.delete(address);
      const src = wanted.find((address) => address && !loaded.has(address));
      if (!src) return;
      loaded.set(src, Object.assign(new Image(), { src }));
      timer = setTimeout(loadNext, BETWEEN_LOADS_MS);
    }
    let timer = setTimeout(loadNext, REST_MS);
    return () => clearTimeout(timer);
  }, [products, position]);
}
