import type { Zone } from '../dpi/types.js';
import { localPrice, MARKETS } from './prices.js';
import type { SandboxState } from './sandbox-state.js';
import { startSubscription } from './subscriptions.js';
import { MINUTE } from './time.js';
import type { Order, SandboxInvoice, ServerType } from './types.js';

export function zoneOf(serverType: ServerType): Zone {
  return serverType === 0 ? 'PRD' : 'DEV';
}

/** When a limited period ends. It has no end until it is applied. */
export function limitEnd({ appliedAt, periodMinutes }: SandboxInvoice): number | undefined {
  return appliedAt === undefined || !periodMinutes ? undefined : appliedAt + periodMinutes * MINUTE;
}

/** The customer's invoices for this product and, with `wholeGroup`, for the other plans of its subscription group. */
function earlierPurchases(
  state: SandboxState,
  { product, customerId, zone }: Pick<Order, 'product' | 'customerId' | 'zone'>,
  wholeGroup = false,
): SandboxInvoice[] {
  const inGroup = ({ type, itemId }: SandboxInvoice): boolean =>
    type === 'subscription' && product.type === type && state.products.get(itemId)?.group === product.group;
  return state.invoices(
    (old) =>
      old.customerId === customerId &&
      old.zone === zone &&
      (old.itemId === product.id || (wholeGroup && inGroup(old))),
  );
}

/** Prices a product in the TV's country. It throws where the product is not on sale. */
export function quote(state: SandboxState, itemId: string, customerId: string, zone: Zone): Order {
  const { country } = state.status;
  const product = state.products.get(itemId);
  const market = MARKETS.get(country);
  if (!product) throw new Error(`The sandbox catalog has no product "${itemId}".`);
  if (!market) throw new Error(`Nothing is on sale in ${country}: it is not in Samsung's country table.`);
  const offered = product.cycle?.trialDays ?? 0;
  const oncePerGroup = state.assumptions.freeTrial === 'once-per-group';
  const trialDays =
    offered && earlierPurchases(state, { product, customerId, zone }, oncePerGroup).length === 0
      ? offered
      : 0;
  const price = localPrice(product, country, market);
  return { product, title: product.title, customerId, zone, price, currency: market.currency, trialDays };
}

/** A running purchase that stops this order from being sold. */
export function blockingPurchase(state: SandboxState, order: Order): SandboxInvoice | undefined {
  if (order.product.type === 'consumable' || order.product.type === 'dynamic') return undefined;
  return earlierPurchases(state, order, state.assumptions.secondPlanInGroup === 'refused').find(
    (old) => !old.refunded && (old.subscription?.endsAt ?? limitEnd(old) ?? Infinity) > state.now(),
  );
}

export function charge(state: SandboxState, order: Order): SandboxInvoice {
  const { product, title, customerId, zone, price, currency, orderId } = order;
  const now = state.second();
  const cycle = product.type === 'subscription' ? product.cycle : undefined;
  return state.addInvoice({
    zone,
    country: state.status.country,
    customerId,
    itemId: product.id,
    title,
    type: product.type,
    price,
    currency,
    orderedAt: now,
    orderId,
    dynamicProductId: order.dynamic?.dynmcProductID,
    refunded: false,
    applied: cycle !== undefined,
    appliedAt: cycle && now,
    periodMinutes: product.type === 'limited-period' ? product.periodMinutes : undefined,
    subscription: cycle && startSubscription(cycle, order.trialDays, now),
  });
}
