import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { CheckoutState, OfferedProduct } from '../../index.js';
import { useUi } from '../context.js';
import type { Flows } from '../flows.js';
import { Hero } from '../parts/Hero.js';
import { ScreenMessage } from '../parts/Message.js';
import { firstInView } from '../parts/Track.js';
import { usePicturesAhead } from '../pictures-ahead.js';
import { type Cursor, useMoves } from '../remote/cursor.js';
import type { Rail } from './group-rails.js';
import { RAIL_STEP, RailRow, TILE_STEP, WHOLE_TILES } from './RailRow.js';
import { StoreOutline } from './StoreOutline.js';

/** Rails further than this from the focused one are not drawn, however many the seller has. */
const NEAR_RAILS = 4;

interface Props {
  state: CheckoutState;
  flows: Flows;
  rails: Rail[];
  now: number;
  cursor: Cursor;
  firstFrame: boolean;
  onSelect(productId: string): void;
}

export function awaitsProducts({ products, status, syncing }: CheckoutState): boolean {
  return products.length === 0 && (status === 'loading' || syncing);
}

function NoProducts({ state, flows }: Pick<Props, 'state' | 'flows'>): JSX.Element {
  const { checkout, text } = useUi();
  const { t } = text;
  if (awaitsProducts(state)) return <StoreOutline />;
  const actions = flows.recoveryActions(() => checkout.sync());
  return state.error ? (
    <ScreenMessage icon="alert" title={t('storeError.title')} error={state.error} actions={actions} />
  ) : (
    <ScreenMessage icon="bag" title={t('empty.title')} body={t('empty.body')} actions={actions} />
  );
}

/** The ring shows while a tile has focus. Old engines have no :focus-within. */
function followFocus({ type, currentTarget, relatedTarget }: JSX.TargetedFocusEvent<HTMLElement>): void {
  if (currentTarget.contains(relatedTarget as Node | null)) return;
  currentTarget.classList.toggle('focused', type === 'focusin');
}

/** After a launch's first frame, one more rail is drawn in each, so that no key waits for them all. */
function useReach(firstFrame: boolean): number {
  const [reach, setReach] = useState(firstFrame ? 1 : NEAR_RAILS);
  useEffect(() => {
    if (!firstFrame && reach < NEAR_RAILS) setReach(reach + 1);
  }, [firstFrame, reach]);
  return firstFrame ? 0 : reach;
}

export function Store({ state, flows, rails, now, cursor, firstFrame, onSelect }: Props): JSX.Element {
  const { forward } = useUi().text;
  useMoves(cursor);
  const reach = useReach(firstFrame);
  const activeRow = Math.max(
    0,
    rails.findIndex(({ name }) => name === cursor.row),
  );
  const active = rails[activeRow];
  const position = active ? cursor.indexIn(active.name, active.products) : 0;
  usePicturesAhead(firstFrame ? undefined : active?.products, position);
  if (!active) return <NoProducts state={state} flows={flows} />;

  const column = position - firstInView(position, WHOLE_TILES, active.products.length);
  const start = Math.max(0, activeRow - reach);
  return (
    <main class={firstFrame ? 'screen first-frame' : 'screen'}>
      <Hero product={active.products[position] as OfferedProduct} now={now} pictured={!firstFrame} />
      <div
        class="rails"
        style={`transform:translateY(${-activeRow * RAIL_STEP}px)`}
        onFocusIn={followFocus}
        onFocusOut={followFocus}
      >
        {rails.slice(start, activeRow + reach + 1).map((rail, offset) => (
          <RailRow
            key={rail.name}
            rail={rail}
            row={start + offset}
            activeRow={activeRow}
            cursor={cursor}
            now={now}
            firstFrame={firstFrame}
            onSelect={onSelect}
          />
        ))}
      </div>
      <div class="ring" style={`transform:translateX(${column * TILE_STEP * forward}px)`} />
    </main>
  );
}
