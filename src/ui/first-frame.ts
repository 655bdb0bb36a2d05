import { useLayoutEffect, useState } from 'preact/hooks';

const MOVES = ['keydown', 'wheel'];

/**
 * True until a frame has been painted with the store `ready`. That frame holds only the focused rail, and no
 * pictures, which cost a TV several times as much as the rest. Only a launch, which passes `onOver`, is staged so.
 */
export function useFirstFrame(ready: boolean, onOver?: () => void): boolean {
  const [first, setFirst] = useState(!!onOver);
  useLayoutEffect(() => {
    if (!first || !ready) return undefined;
    function end(): void {
      onOver?.();
      setFirst(false);
    }
    // The second request is answered once the first frame is on its way to the screen.
    let request = requestAnimationFrame(() => {
      request = requestAnimationFrame(end);
    });
    // A move that comes sooner must find the other rails there.
    for (const type of MOVES) window.addEventListener(type, end, true);
    return () => {
      cancelAnimationFrame(request);
      for (const type of MOVES) window.removeEventListener(type, end, true);
    };
  }, [first, ready]);
  return first;
}
