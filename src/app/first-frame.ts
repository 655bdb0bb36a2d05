import { useLayoutEffect, useState } from 'preact/hooks';

let painted = false;

/**
 * True until the first products have been painted. That frame holds only what is in view, and no pictures,
 * which cost a TV several times as much as the rest.
 */
export function useFirstFrame(hasProducts: boolean): boolean {
  const [first, setFirst] = useState(!painted);
  useLayoutEffect(() => {
    if (!first || !hasProducts) return;
    painted = true;
    requestAnimationFrame(() => setTimeout(() => setFirst(false)));
  }, [hasProducts]);
  return first;
}
