import type { JSX } from 'preact';
import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import type { OfferedProduct } from '../../index.js';
import { useUi } from '../context.js';
import { useFirstFrame } from '../first-frame.js';
import type { Flows } from '../flows.js';
import { Header, type Tab } from '../parts/Header.js';
import { Unheld } from '../parts/Memo.js';
import type { Action } from '../parts/Message.js';
import { type CursorPosition, createCursor } from '../remote/cursor.js';
import { Details } from './Details.js';
import { Frame, useFrame } from './Frame.js';
import { groupIntoRails } from './group-rails.js';
import { Purchases } from './Purchases.js';
import { awaitsProducts, Store } from './Store.js';
import { StoreOutline } from './StoreOutline.js';

interface Route {
  tab: Tab;
  productId?: string;
}

/** Where the viewer is. It is plain data, so it can be kept while another page is open. */
export interface Place extends Route {
  store?: CursorPosition;
  purchases?: CursorPosition;
}

interface Props {
  /** The tab that Back leads to, and leaves from. */
  home: Tab;
  /** Where to be. A new object moves the viewer there, unless they are paying. */
  place: Place;
  /** Back from the details that `place` opened leaves at once. */
  leavesFromDetails?: boolean;
  onLeave(flows: Flows): void;
  /** Takes an owner to the product's `open` address. */
  onOpen(product: OfferedProduct, place: Place): void;
  /** Called for a purchase whose product is no longer in the catalog, and so has no details. */
  onOpenUnlisted?(productId: string, place: Place): void;
  onFirstFrame?(): void;
}

/** The store, a product's details and the viewer's purchases, under one header. */
export function StoreScreens({
  home,
  place,
  leavesFromDetails,
  onLeave,
  onOpen,
  onOpenUnlisted,
  onFirstFrame,
}: Props): JSX.Element {
  const { checkout, options, text } = useUi();
  const frame = useFrame();
  const { state, now, flows } = frame;
  const [route, go] = useState<Route>(place);
  const { tab, productId } = route;
  const [storeCursor] = useState(() => createCursor(place.store));
  const [purchasesCursor] = useState(() => createCursor(place.purchases));
  const firstFrame = useFirstFrame(!awaitsProducts(state), onFirstFrame);
  const rails = useMemo(() => groupIntoRails(state.products, options.rails, text), [state.products]);
  const leaveDetails = (): void => go((current) => ({ tab: current.tab }));

  const product = useMemo(() => {
    const found = productId === undefined ? undefined : state.products.find(({ id }) => id === productId);
    // Only its owners see a hidden product.
    return found?.presentation?.hidden && !found.owned ? undefined : found;
  }, [state.products, productId]);
  // A link may name a product that has not arrived yet.
  const { current: seen } = useRef(new WeakSet<Route>());
  if (product) seen.add(route);
  const missing = productId !== undefined && !product;
  const awaited = missing && !seen.has(route) && (state.status === 'loading' || state.syncing);

  // A product that went off sale must not reopen, with Buy focused, if it comes back.
  useLayoutEffect(() => {
    if (missing && !awaited) leaveDetails();
  }, [missing, awaited]);
  useLayoutEffect(() => {
    if (place === route || checkout.getState().payment) return;
    flows.show();
    go(place);
  }, [place]);
  // Back from a linked product lands on its tile.
  useLayoutEffect(() => {
    if (!product || route !== place || place.store) return;
    const rail = rails.find(({ products }) => products.includes(product));
    if (rail) storeCursor.moveTo(rail.name, product.id, rail.products.indexOf(product));
  }, [route, !product]);

  function placeAt(at: Route): Place {
    const [store, purchases] = [storeCursor, purchasesCursor].map(({ row, marks }) => ({ row, marks }));
    return { ...at, store, purchases };
  }

  function openAction(owned: OfferedProduct, from: Route): Action | undefined {
    const { open, openLabel } = owned.presentation || {};
    if (!open) return undefined;
    function run(): void {
      flows.show();
      onOpen(owned, placeAt(from));
    }
    return { key: 'open', label: text.localize(openLabel) || text.t('open'), run };
  }

  async function buy(wanted: OfferedProduct, termsCut: boolean): Promise<void> {
    const status = await flows.buy(wanted, { place: 'store', termsCut });
    // Back in the store, one more OK cannot land on Buy.
    if (status === 'delivered' || status === 'pending') leaveDetails();
    if (status === 'delivered') flows.thank(wanted, openAction(wanted, { tab }));
  }

  function back(): void {
    const direct = leavesFromDetails && route === place;
    if (productId !== undefined && !direct) leaveDetails();
    else if (tab !== home) go({ tab: home });
    else onLeave(flows);
  }

  function showDetails(id: string): void {
    if (state.products.some((one) => one.id === id)) go({ tab, productId: id });
    else onOpenUnlisted?.(id, placeAt(route));
  }

  function screen(): JSX.Element {
    if (awaited) return <StoreOutline />;
    if (product) {
      return (
        <Details
          key={product.id}
          product={product}
          state={state}
          now={now}
          flows={flows}
          open={openAction(product, route)}
          onBuy={(termsCut) => buy(product, termsCut)}
          onBack={back}
          onPurchases={() => go({ tab: 'purchases' })}
        />
      );
    }
    return tab === 'store' ? (
      <Store
        state={state}
        flows={flows}
        rails={rails}
        now={now}
        cursor={storeCursor}
        firstFrame={firstFrame}
        onSelect={showDetails}
      />
    ) : (
      <Purchases
        state={state}
        now={now}
        cursor={purchasesCursor}
        flows={flows}
        onSelect={showDetails}
        onBrowse={() => go({ tab: 'store' })}
      />
    );
  }

  // With nothing else to show, the screen itself gives the error.
  const shown =
    tab === 'purchases' && !product ? [...state.activePurchases, ...state.subscriptions] : state.products;
  return (
    <Frame frame={frame} onBack={back} explained={state.status === 'error' && shown.length === 0}>
      <Header
        state={state}
        flows={flows}
        tab={product ? undefined : tab}
        pictured={!firstFrame}
        onTab={(next) => go({ tab: next })}
      />
      <Unheld>{screen}</Unheld>
    </Frame>
  );
}
