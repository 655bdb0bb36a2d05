import type { CheckoutState, OfferedProduct } from '../../index.js';
import { descriptionOf, titleOf } from './offer.js';
import type { Text } from './text.js';

/** Calls `map` again only when an argument changes, so that an unchanged list is not drawn again. */
function lastResultOf<Args extends unknown[], Result>(
  map: (...args: Args) => Result,
): (...args: Args) => Result {
  let last: { args: Args; result: Result } | undefined;
  return (...args) => {
    if (!last || last.args.some((arg, index) => arg !== args[index])) last = { args, result: map(...args) };
    return last.result;
  };
}

type Titles = Map<string, string>;

export function retitle<Item extends { productId: string; title: string }>(item: Item, titles: Titles): Item {
  const title = titles.get(item.productId);
  return title ? { ...item, title } : item;
}

function retitleAll<Item extends { productId: string; title: string }>(
  items: Item[],
  titles: Titles,
): Item[] {
  return titles.size ? items.map((item) => retitle(item, titles)) : items;
}

/** A product in the seller's words for this language, with the purchases that it names. */
export function localizeProduct(text: Text, product: OfferedProduct, titles: Titles): OfferedProduct {
  const { presentation, access, gift, blockedBy, plansStillCharging, plansReplaced } = product;
  if (!(presentation || access || gift || blockedBy || plansStillCharging || plansReplaced)) return product;
  return {
    ...product,
    title: titleOf(text, product),
    description: descriptionOf(text, product),
    access: access && retitle(access, titles),
    gift: gift && retitle(gift, titles),
    plansReplaced: plansReplaced && retitleAll(plansReplaced, titles),
    blockedBy: blockedBy && retitle(blockedBy, titles),
    plansStillCharging: plansStillCharging && retitleAll(plansStillCharging, titles),
  };
}

export function sellersTitles(text: Text, products: OfferedProduct[]): Titles {
  const titled = products.filter(({ presentation }) => presentation?.title);
  return new Map(titled.map((product) => [product.id, titleOf(text, product)]));
}

/**
 * Returns a function that puts the seller's titles and descriptions, in the viewer's language, into a state. The
 * history can be long, so its rows are retitled only as they are drawn.
 */
export function createStateLocalizer(text: Text): (state: CheckoutState) => CheckoutState {
  const catalog = lastResultOf((products: OfferedProduct[]) => {
    const titles = sellersTitles(text, products);
    return { titles, products: products.map((product) => localizeProduct(text, product, titles)) };
  });
  const activePurchases = lastResultOf(retitleAll);
  const subscriptions = lastResultOf(retitleAll);
  return lastResultOf((state: CheckoutState) => {
    const { titles, products } = catalog(state.products);
    return {
      ...state,
      products,
      activePurchases: activePurchases(state.activePurchases, titles),
      subscriptions: subscriptions(state.subscriptions, titles),
    };
  });
}
