import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import type { CheckoutState, Subscription } from '../../index.js';
import { useAccountState } from '../account-state.js';
import { useUi } from '../context.js';
import type { Flows } from '../flows.js';
import { Icon } from '../parts/Icon.js';
import { type Action, ScreenMessage } from '../parts/Message.js';
import { Track } from '../parts/Track.js';
import { type Cursor, useMoves } from '../remote/cursor.js';
import { retitle, sellersTitles } from '../text/localize-state.js';
import { isCancellable } from '../text/offer.js';
import { AccessCard, HistoryRow } from './PurchaseRows.js';
import { type PurchaseCard, purchaseCards } from './purchase-cards.js';
import { showOutsidePlan } from './reading.js';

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

interface OverlapProps {
  plans: Subscription[];
  active: boolean;
  cursor: Cursor;
  flows: Flows;
}

/** Tells a viewer who is billed twice, and offers to cancel the Samsung plan that ends first. */
function OverlapNotice({ plans, active, cursor, flows }: OverlapProps): JSX.Element {
  const { t } = useUi().text;
  const plan = plans.filter(isCancellable).pop();
  const focusable = { 'data-autofocus': active || undefined, onFocus: () => cursor.moveTo('overlap', '', 0) };
  return (
    <div class="overlap" data-row>
      <Icon name="alert" />
      <p id="overlap" {...(!plan && { tabIndex: -1, ...focusable })}>
        <b>{t('overlap.notice')}</b> {plan && t('overlap.offer', { title: plan.title })}
      </p>
      {plan && (
        <button
          type="button"
          class="button small"
          aria-describedby="overlap"
          {...focusable}
          onClick={() => flows.askToCancel([plan])}
        >
          {t('cancelSubscription')}
        </button>
      )}
    </div>
  );
}

export function Purchases({ state, now, cursor, flows, onSelect, onBrowse }: Props): JSX.Element {
  const ui = useUi();
  const { t } = ui.text;
  const { history, activePurchases, subscriptions, products } = state;
  useMoves(cursor);
  const cards = useMemo(() => purchaseCards(state), [activePurchases, subscriptions, products]);
  const titles = useMemo(() => sellersTitles(ui.text, products), [products]);
  // A plan can be cancelled whatever else is still loading, or has failed to.
  const status = cards.length > 0 ? 'ready' : state.status;

  const login = useAccountState();
  const signedIn = login?.status === 'signed-in';
  const who = signedIn && (login.name ? t('signedIn.as', { name: login.name }) : t('signedIn'));
  const whoLine = who ? <p class="who line">{who}</p> : undefined;
  const signOut: Action[] = signedIn ? [{ label: t('signOut'), run: flows.askToSignOut }] : [];
  const signIn = flows.signInAction();
  const restore = { label: t('restore'), run: () => flows.restore() };
  const refresh = (state.needsSignIn && signIn) || restore;
  const browse = { label: t('browse'), run: onBrowse };
  if (status === 'loading') return <ScreenMessage title={t('loading.purchases')} />;
  if (status === 'signed-out') {
    const actions = [signIn || { label: t('retry'), run: restore.run }, browse];
    return (
      <ScreenMessage
        icon="person"
        title={t('signedOut.title')}
        body={t(signIn ? 'signedOut.body' : 'error.signInElsewhere')}
        actions={actions}
      />
    );
  }
  if (status === 'error') {
    const actions = [...flows.recoveryActions(restore.run), browse, ...signOut];
    return (
      <ScreenMessage
        icon="alert"
        title={t('purchasesError.title')}
        error={state.error}
        content={whoLine}
        actions={actions}
      />
    );
  }
  const overlapping = subscriptions.filter(({ overlaps }) => overlaps?.length);
  const filled = [
    overlapping.length && 'overlap',
    cards.length && 'access',
    history.length && 'history',
  ].filter(Boolean);
  if (filled.length === 0) {
    const actions = [browse, refresh, ...signOut];
    return (
      <ScreenMessage
        icon="bag"
        title={t('noPurchases.title')}
        body={t('noPurchases.body')}
        content={whoLine}
        actions={actions}
      />
    );
  }

  function select({ held, plan, access }: PurchaseCard): void {
    if (plan && isCancellable(plan)) flows.askToCancel([plan]);
    else if (held.billedBy) showOutsidePlan(ui, flows, held);
    else if (access) onSelect(access.productId);
  }

  const row = [...filled, 'restore'].find((name) => name === cursor.row) || filled[0];
  return (
    <main class="screen purchases">
      <div class="purchases-top" data-row>
        <h1>{t('purchases')}</h1>
        {[refresh, ...signOut].map(({ label, run }, index) => (
          <button
            key={label}
            type="button"
            class="button small"
            data-autofocus={(row === 'restore' && index === 0) || undefined}
            aria-describedby={index > 0 ? 'signed-in-as' : undefined}
            onFocus={() => cursor.moveTo('restore', '', 0)}
            onClick={run}
          >
            {label}
          </button>
        ))}
      </div>
      {overlapping.length > 0 && (
        <OverlapNotice plans={overlapping} active={row === 'overlap'} cursor={cursor} flows={flows} />
      )}
      <section class="cards" aria-label={t('yourAccess')}>
        <h2>
          {t('yourAccess')}
          {who && (
            <small id="signed-in-as" class="who line">
              {who}
            </small>
          )}
        </h2>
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
            {(card, slot) => <AccessCard card={card} slot={slot} now={now} onSelect={() => select(card)} />}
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
            visible={overlapping.length ? 3 : 5}
            inputs={[now, titles]}
            vertical
            marksOutside
          >
            {(item, slot) => <HistoryRow item={retitle(item, titles)} slot={slot} now={now} />}
          </Track>
        </section>
      )}
    </main>
  );
}
