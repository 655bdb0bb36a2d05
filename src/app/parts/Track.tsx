import type { JSX } from 'preact';
import { type Cursor, clamp } from '../remote/cursor.js';
import { forward } from '../text/translate.js';
import { Memo } from './Memo.js';

/** Items drawn beyond each edge: one is sliding out or peeking in, and one is ready for the next press. */
const SPARE = 2;

/** What an item spreads on its focusable element. */
export interface Slot {
  tabIndex: number;
  'data-current'?: true;
  'data-autofocus'?: true;
  onFocus(): void;
}

interface Props<Item> {
  name: string;
  items: readonly Item[];
  cursor: Cursor;
  /** Whether this is the screen's focused row. */
  active: boolean;
  vertical?: boolean;
  /** Pixels from one item to the next, and how many fit whole. */
  step: number;
  visible: number;
  /** Draws only the items in view and the one that peeks in. */
  lean?: boolean;
  /** Whatever else the items are drawn from. An item is drawn again only when it or one of these changes. */
  inputs: unknown[];
  children(item: Item, slot: Slot, index: number): JSX.Element;
}

/** A rail or list of any length. It draws only the items near the cursor, and moves by transform. */
export function Track<Item extends { id: string }>(props: Props<Item>): JSX.Element {
  const { name, items, cursor, active, vertical, step, visible, lean, inputs, children } = props;
  const current = cursor.indexIn(name, items);
  // The cursor travels to the middle before the track moves, so both neighbours are in view.
  const first = clamp(current - Math.floor((visible - 1) / 2), items.length - visible);
  const size = visible + (lean ? 1 : 2 * SPARE);
  const start = clamp(lean ? first : first - SPARE, items.length - size);
  const shift = vertical ? `translateY(${-first * step}px)` : `translateX(${-first * step * forward}px)`;
  // Not by transforms, each of which the engine would keep track of in every frame.
  const side = vertical ? 'top' : forward > 0 ? 'left' : 'right';
  return (
    <div
      class="track"
      style={`transform:${shift}`}
      data-cursor
      data-row={!vertical || undefined}
      data-list={vertical}
    >
      {items.slice(start, start + size).map((item, offset) => {
        const index = start + offset;
        const home = active && index === current;
        const outside = index < first || index >= first + visible;
        return (
          <Memo key={item.id} inputs={[item, index, index === current, home, outside, ...inputs]}>
            {() => {
              const slot: Slot = {
                tabIndex: home ? 0 : -1,
                'data-current': index === current || undefined,
                'data-autofocus': home || undefined,
                onFocus: () => home || cursor.moveTo(name, item.id, index),
              };
              return (
                <div
                  class={outside ? 'slot outside' : 'slot'}
                  style={`${side}:${index * step}px`}
                  data-row={vertical}
                >
                  {children(item, slot, index)}
                </div>
              );
            }}
          </Memo>
        );
      })}
    </div>
  );
}
