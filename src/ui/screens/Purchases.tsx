import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import type { CheckoutState } from '../../index.js';
import { useUi } from '../context.js';
import type { Flows } from '../flows.js';
import { ScreenMessage } from '../parts/Message.js';
import { Track } from '../parts/Track.js';
import { type Cursor, useMoves } from '../remote/cursor.js';
import { AccessCard, HistoryRow } from './PurchaseRows.js';
import { purchaseCards } from './purchase-cards.js';

const CARD_STEP = 584;
const RECEIPT_STEP = 84;

interface Props {
  state: CheckoutState;
  now: number;
  cursor: Cursor;
  flows: Flows;
  onSelect(productId: string): void;
  onBrowse(): void;
}

export function Purchases({ state, now, cursor, flows, onSelect, onBrowse }: Props): JSX.Element {
  const { t } = useUi().text;
  const { history, activePurchases, subscriptions, products } = state;
  useMoves(cursor);
  const cards = useMemo(() => purchaseCards(state), [activePurchases, subscriptions, products]);
  // A plan can be cancelled whatever else is still loading, or has failed to.
  const status = cards.length > 0 ? 'ready' : state.status;

  const browse = { label: t('browse'), run: onBrowse };
  if (status === 'loading') return <ScreenMessage title={t('loading.purchases')} />;
  if (status === 'signed-out') {
    const actions = [{ label: t('signIn'), run: flows.signIn }, browse];
    return (
      <ScreenMessage
        icon="person"
        title={t('signedOut.title')}
        body={t('signedOut.body')}
        actions={actions}
      />
    );
  }
  if (status === 'error') {
    const actions = [{ label: t('retry'), run: flows.restore }, browse];
    return (
      <ScreenMessage icon="alert" title={t('purchasesError.title')} error={state.error} actions={actions} />
    );
  }
  const filled = [cards.length && 'access', history.length && 'history'].filter(Boolean);
  if (filled.length === 0) {
    const actions = [browse, { label: t('restore'), run: flows.restore }];
    return (
      <ScreenMessage
        icon="bag"
        title={t('noPurchases.title')}
        body={t('noPurchases.body')}
        actions={actions}
      />
    );
  }

  const row = [...filled, 'restore'].find((name) => name === cursor.row) || filled[0];
  return (
    <main class="screen purchases">
      <div class="purchases-top" data-row>
        <h1>{t('purchases')}</h1>
        <button
          type="button"
          class="button small"
          data-autofocus={row === 'restore' || undefined}
          onFocus={() => cursor.moveTo('restore', '', 0)}
          onClick={flows.restore}
        >
          {t('restore')}
        </button>
      </div>
      <section class="cards" aria-label={t('yourAccess')}>
        <h2>{t('yourAccess')}</h2>
        {cards.length === 0 ? (
          <p class="no-cards">{t('noAccess')}</p>
        ) : (
          <Track
            name="access"
            items={cards}
            cursor={cursor}
            active={row === 'access'}
            step={CARD_STEP}
            visible={3}
            inputs={[now]}
          >
            {(card, slot) => (
              <AccessCard
                card={card}
                slot={slot}
                now={now}
                onSelect={() =>
                  card.plan ? flows.askToCancel([card.plan]) : card.access && onSelect(card.access.productId)
                }
              />
            )}
          </Track>
        )}
      </section>
      {history.length > 0 && (
        <section class="history" aria-label={t('history')}>
          <h2>
            {t('history')}
            <small>
              {row === 'history'
                ? t('position', { index: cursor.indexIn(row, history) + 1, total: history.length })
                : ''}
            </small>
          </h2>
          <Track
            name="history"
            items={history}
            cursor={cursor}
            active={row === 'history'}
            step={RECEIPT_STEP}
            visible={5}
            inputs={[now]}
            vertical
            marksOutside
          >
            {(item, slot) => <HistoryRow item={item} slot={slot} now={now} />}
          </Track>
        </section>
      )}
    </main>
  );
}
