import type { JSX } from 'preact';
import { Memo } from '../parts/Memo.js';
import { Tile } from '../parts/Tile.js';
import { Track } from '../parts/Track.js';
import type { Cursor } from '../remote/cursor.js';
import { t } from '../text/translate.js';
import type { Rail } from './group-rails.js';

export const RAIL_STEP = 410;
const TILE_STEP = 420;
const WHOLE_TILES = 4;

interface Props {
  rail: Rail;
  /** Where the rail lies from the one with focus. */
  place: 'passed' | 'active' | 'ahead';
  cursor: Cursor;
  now: number;
  firstFrame: boolean;
  onOpen(productId: string): void;
}

export function RailRow({
  rail: { name, products },
  place,
  cursor,
  now,
  firstFrame,
  onOpen,
}: Props): JSX.Element {
  const position = cursor.indexIn(name, products);
  const active = place === 'active';
  const counted = active && products.length > WHOLE_TILES;
  // A key press redraws only the rail that it moves.
  return (
    <Memo inputs={[products, place, position, now, firstFrame]}>
      {() => (
        <section class={`rail ${place}`} style={{ height: `${RAIL_STEP}px` }} aria-label={t(`rail.${name}`)}>
          <h2>
            {t(`rail.${name}`)}
            <small>{counted ? t('position', { index: position + 1, total: products.length }) : ''}</small>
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
                onOpen={() => {
                  cursor.moveTo(name, product.id, index);
                  onOpen(product.id);
                }}
              />
            )}
          </Track>
        </section>
      )}
    </Memo>
  );
}
