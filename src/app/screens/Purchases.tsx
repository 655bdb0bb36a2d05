import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import type { Entitlement } from '../../checkout/ledger/types.js';
import type { CheckoutState } from '../../checkout/session/types.js';
import { ScreenMessage } from '../parts/Message.js';
import { Track } from '../parts/Track.js';
import { type Cursor, useMoves } from '../remote/cursor.js';
import { isCancellable } from '../text/offer.js';
import { t } from '../text/translate.js';
import { AccessCard, HistoryRow } from './PurchaseRows.js';

const CARD_STEP = 584;
const RECEIPT_STEP = 84;

interface Props {
  state: CheckoutState;
  now: number;
  cursor: Cursor;
  onOpen(productId: string): void;
  onCancel(access: Entitlement): void;
  onRestore(): void;
  onSignIn(): void;
  onBrowse(): void;
}

export function Purchases(props: Props): JSX.Element {
  const { state, now, cursor, onOpen, onCancel, onRestore, onSignIn, onBrowse } = props;
  const { status, history, activePurchases, products } = state;
  useMoves(cursor);
  const cards = useMemo(() => {
    const onSale = new Map(products.map((product) => [product.id, product]));
    // What will be charged again comes first.
    const renewing = activePurchases.filter(isCancellable);
    return [...renewing, ...activePurchases.filter((access) => !isCancellable(access))].map((access) => ({
      id: access.invoiceId,
      access,
      product: onSale.get(access.productId),
    }));
  }, [activePurchases, products]);

  const browse = { label: t('browse'), run: onBrowse };
  if (status === 'loading') return <ScreenMessage title={t('loading.purchases')} />;
  if (status === 'signed-out') {
    const actions = [{ label: t('signIn'), run: onSignIn }, browse];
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
    const actions = [{ label: t('retry'), run: onRestore }, browse];
    return (
      <ScreenMessage icon="alert" title={t('purchasesError.title')} error={state.error} actions={actions} />
    );
  }
  const filled = [cards.length && 'access', history.length && 'history'].filter(Boolean);
  if (filled.length === 0) {
    const actions = [browse, { label: t('restore'), run: onRestore }];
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
          onClick={onRestore}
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
            {({ access, product }, slot) => (
              <AccessCard
                access={access}
                image={product?.image}
                slot={slot}
                now={now}
                onSelect={() => (isCancellable(access) ? onCancel(access) : product && onOpen(product.id))}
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
          >
            {(item, slot) => <HistoryRow item={item} slot={slot} now={now} />}
          </Track>
        </section>
      )}
    </main>
  );
}
