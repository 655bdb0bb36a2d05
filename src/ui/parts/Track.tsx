import type { JSX } from 'preact';
import { useRef } from 'preact/hooks';
import { useAfterFrame } from '../after-frame.js';
import { useUi } from '../context.js';
import { type Cursor, clamp } from '../remote/cursor.js';
import { focus } from '../remote/focus.js';
import { Memo } from './Memo.js';

/** Items drawn beyond each edge: one is sliding out or peeking in, and one is ready for the next press. */
const SPARE = 2;

/** What an item spreads on its focusable element. */
export interface Slot {
  tabIndex: number;
  'data-index': number;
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
  /** Gives the class `outside` to the items that are not wholly in view. */
  marksOutside?: boolean;
  /** Pointing at an item that is wholly in view gives it the focus, and the track holds still. */
  followsPointer?: boolean;
  /** Draws only the items in view and the one that peeks in. */
  lean?: boolean;
  /** Whatever else the items are drawn from. An item is drawn again only when it or one of these changes. */
  inputs: unknown[];
  children(item: Item, slot: Slot, index: number): JSX.Element;
}

/** The cursor travels to the middle before the track moves, so both neighbours are in view. */
export function firstInView(current: number, visible: number, count: number): number {
  return clamp(current - Math.floor((visible - 1) / 2), count - visible);
}

/**
 * A rail or list of any length, which moves by transform. It has a fixed pool of elements: the one that slides
 * out at one end is filled with the item that comes in at the other.
 */
export function Track<Item extends { id: string }>(props: Props<Item>): JSX.Element {
  const { name, items, cursor, active, vertical, step, visible, marksOutside, lean, inputs, children } =
    props;
  const { forward } = useUi().text;
  const current = cursor.indexIn(name, items);
  const pointed = useRef<{ index: number; first: number } | undefined>(undefined);
  if (pointed.current?.index !== current) pointed.current = undefined;
  const first = pointed.current
    ? clamp(pointed.current.first, items.length - visible)
    : firstInView(current, visible, items.length);
  const poolSize = visible + 2 * SPARE;
  const size = lean ? visible + 1 : poolSize;
  // After a single step the spare items cover the view, so the pool can follow in the next frame.
  const lastFirst = useAfterFrame(first);
  const poolFirst = Math.abs(first - lastFirst) < SPARE ? lastFirst : first;
  const start = clamp(lean ? first : poolFirst - SPARE, items.length - size);
  const shift = (steps: number): string =>
    vertical
      ? `transform:translateY(${steps * step}px)`
      : `transform:translateX(${steps * step * forward}px)`;

  const pool: JSX.Element[] = [];
  items.slice(start, start + size).forEach((item, offset) => {
    const index = start + offset;
    const outside = marksOutside && (index < first || index >= first + visible);
    // Nothing here depends on the cursor, so a move draws only the item that comes in.
    pool[index % poolSize] = (
      <Memo key={index % poolSize} inputs={[item, index, outside, ...inputs]}>
        {() => (
          <div class={outside ? 'slot outside' : 'slot'} style={shift(index)}>
            {children(item, { tabIndex: -1, 'data-index': index }, index)}
          </div>
        )}
      </Memo>
    );
  });

  function followFocus({ target }: FocusEvent): void {
    const index = Number((target as HTMLElement).dataset.index);
    const item = items[index];
    if (item && !(active && index === current)) cursor.moveTo(name, item.id, index);
  }
  function followPointer({ target }: MouseEvent): void {
    const item = (target as Element).closest<HTMLElement>('[data-index]');
    const index = Number(item?.dataset.index);
    if (!(index >= first && index < first + visible)) return;
    pointed.current = { index, first };
    focus(item);
  }
  return (
    // biome-ignore lint/a11y/noStaticElementInteractions: It only follows what happens to the buttons inside.
    <div
      class="track"
      style={shift(-first)}
      data-row
      data-track={vertical ? 'down' : 'across'}
      data-cursor={current}
      data-autofocus={active || undefined}
      onFocusIn={followFocus}
      onMouseMove={props.followsPointer ? followPointer : undefined}
    >
      {pool}
    </div>
  );
}
