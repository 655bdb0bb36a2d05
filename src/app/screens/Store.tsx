import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import type { OfferedProduct } from '../../checkout/ledger/types.js';
import type { CheckoutState } from '../../checkout/session/types.js';
import { Hero } from '../parts/Hero.js';
import { ScreenMessage } from '../parts/Message.js';
import { type Cursor, useMoves } from '../remote/cursor.js';
import { t } from '../text/translate.js';
import { groupIntoRails } from './group-rails.js';
import { RAIL_STEP, RailRow } from './RailRow.js';
import { StoreOutline } from './StoreOutline.js';

interface Props {
  state: CheckoutState;
  now: number;
  cursor: Cursor;
  firstFrame: boolean;
  onOpen(productId: string): void;
  onRetry(): void;
}

export function awaitsProducts({ products, status, syncing }: CheckoutState): boolean {
  return products.length === 0 && (status === 'loading' || syncing);
}

export function Store({ state, now, cursor, firstFrame, onOpen, onRetry }: Props): JSX.Element {
  useMoves(cursor);
  const rails = useMemo(() => groupIntoRails(state.products), [state.products]);
  const activeIndex = Math.max(
    0,
    rails.findIndex(({ name }) => name === cursor.row),
  );
  const active = rails[activeIndex];

  if (!active) {
    if (awaitsProducts(state)) return <StoreOutline />;
    const actions = [{ label: t('retry'), run: onRetry }];
    if (state.error) {
      return (
        <ScreenMessage icon="alert" title={t('storeError.title')} error={state.error} actions={actions} />
      );
    }
    return <ScreenMessage icon="bag" title={t('empty.title')} body={t('empty.body')} actions={actions} />;
  }
  const position = cursor.indexIn(active.name, active.products);
  const focused = active.products[position] as OfferedProduct;
  return (
    <main class="screen">
      <Hero product={focused} now={now} pictured={!firstFrame} />
      <div class="rails" style={{ transform: `translateY(${-activeIndex * RAIL_STEP}px)` }}>
        {(firstFrame ? rails.slice(0, activeIndex + 1) : rails).map((rail, row) => (
          <RailRow
            key={rail.name}
            rail={rail}
            place={rail === active ? 'active' : row < activeIndex ? 'passed' : 'ahead'}
            cursor={cursor}
            now={now}
            firstFrame={firstFrame}
            onOpen={onOpen}
          />
        ))}
      </div>
    </main>
  );
}
