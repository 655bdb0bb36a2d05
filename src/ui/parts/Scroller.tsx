import type { ComponentChildren, JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { useUi } from '../context.js';
import { clamp } from '../remote/cursor.js';

/** Twelve lines are in view, and a press moves eight. */
const HEIGHT = 528;
const STEP = 352;

/** Content of any length, which Up and Down move through while it is open. */
export function Scroller({ children }: { children: ComponentChildren }): JSX.Element {
  const { remote } = useUi();
  const content = useRef<HTMLDivElement>(null);
  const [{ offset, total }, setView] = useState({ offset: 0, total: 0 });
  useLayoutEffect(() => {
    function scroll(step: number): void {
      const height = content.current?.offsetHeight || 0;
      setView((view) => ({ offset: clamp(view.offset + step * STEP, height - HEIGHT), total: height }));
    }
    scroll(0);
    remote.onScroll = scroll;
    return () => {
      if (remote.onScroll === scroll) remote.onScroll = undefined;
    };
  }, []);
  return (
    <div class="scroller" style={`max-height:${HEIGHT}px`}>
      <div class="scrolled" ref={content} style={`transform:translateY(${-offset}px)`}>
        {children}
      </div>
      {total > HEIGHT && (
        <div class="scrollbar">
          <div style={`top:${(100 * offset) / total}%;height:${(100 * HEIGHT) / total}%`} />
        </div>
      )}
    </div>
  );
}
