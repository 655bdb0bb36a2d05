import type { JSX } from 'preact';
import { useAfterFrame } from '../after-frame.js';
import { useUi } from '../context.js';
import { Memo } from '../parts/Memo.js';
import { Tile } from '../parts/Tile.js';
import { Track } from '../parts/Track.js';
import type { Cursor } from '../remote/cursor.js';
import type { Rail } from './group-rails.js';

export const RAIL_STEP = 410;
export const TILE_STEP = 420;
export const WHOLE_TILES = 4;

interface Props {
  rail: Rail;
  row: number;
  activeRow: number;
  cursor: Cursor;
  now: number;
  firstFrame: boolean;
  onSelect(productId: string): void;
}

/** "3 of 20". */
function Counter({ position, total }: { position: number; total: number }): JSX.Element {
  const index = useAfterFrame(position) + 1;
  return <small>{useUi().text.t('position', { index, total })}</small>;
}

export function RailRow({ rail, row, activeRow, cursor, now, firstFrame, onSelect }: Props): JSX.Element {
  const { name, title, products } = rail;
  const position = cursor.indexIn(name, products);
  const active = row === activeRow;
  const place = active ? 'active' : row < activeRow ? 'passed' : 'ahead';
  const counted = active && products.length > WHOLE_TILES;
  // A key press redraws only the rail that it moves.
  return (
    <Memo inputs={[products, row, place, position, now, firstFrame]}>
      {() => (
        <section class={`rail ${place}`} style={`top:${row * RAIL_STEP}px`} aria-label={title}>
          <h2>
            <span class="line">{title}</span>
            {counted && <Counter position={position} total={products.length} />}
          </h2>
          <Track
            name={name}
            items={products}
            cursor={cursor}
            active={active}
            step={TILE_STEP}
            visible={WHOLE_TILES}
            lean={firstFrame}
            inputs={[now, firstFrame]}
          >
            {(product, slot, index) => (
              <Tile
                product={product}
                slot={slot}
                now={now}
                pictured={!firstFrame}
                onSelect={() => {
                  cursor.moveTo(name, product.id, index);
                  onSelect(product.id);
                }}
              />
            )}
          </Track>
        </section>
      )}
    </Memo>
  );
}
