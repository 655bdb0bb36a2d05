import type { Zone } from '../../dpi/types.js';
import { parseObject } from '../dpi/fields.js';
import { quote } from '../orders.js';
import { isDecimal } from '../prices.js';
import type { SandboxState } from '../sandbox-state.js';
import type { Order } from '../types.js';

/** The guide's table of `buyItem` fields, with the most characters that each may have. */
const MANDATORY = {
  OrderItemID: 30,
  OrderTitle: 100,
  OrderTotal: 20,
  OrderCurrencyID: 10,
  OrderCustomID: 100,
};
const OPTIONAL = {
  OrderID: 50,
  OrderItemPath: Infinity,
  DynmcProductID: 100,
  DynmcProductInfo: 100,
  DynmcShareCategory: 20,
  DynmcTaxCategory: 30,
};
const LIMITS = new Map(Object.entries({ ...MANDATORY, ...OPTIONAL }));

type Details = Record<keyof typeof MANDATORY, string> & Partial<Record<keyof typeof OPTIONAL, string>>;

function readDetails(json: string): Details {
  const details = parseObject(json);
  if (!details) throw new Error('paymentDetails must be a JSON object, as a string.');
  for (const name of Object.keys(MANDATORY)) if (!details[name]) throw new Error(`${name} is missing.`);
  for (const [name, value] of Object.entries(details)) {
    const limit = LIMITS.get(name);
    if (limit === undefined) throw new Error(`${name} is not a field that an app may send.`);
    if (typeof value !== 'string') throw new Error(`${name} must be a string.`);
    if (Array.from(value).length > limit) throw new Error(`${name} is longer than ${limit} characters.`);
  }
  return details as Details;
}

export function readZone(serverType: string): Zone {
  if (serverType === 'DEV' || serverType === 'PRD') return serverType;
  throw new Error(`The server type must be "DEV" or "PRD", not ${JSON.stringify(serverType)}.`);
}

function dynamicOrder(listed: Order, details: Details): Order {
  if (!details.DynmcProductID)
    throw new Error(`DynmcProductID is missing, and ${listed.product.id} is dynamic.`);
  return {
    ...listed,
    title: details.OrderTitle,
    price: details.OrderTotal,
    dynamic: {
      dynmcProductID: details.DynmcProductID,
      dynmcProductInfo: details.DynmcProductInfo,
      dynmcShareCategory: details.DynmcShareCategory,
      dynmcTaxCategory: details.DynmcTaxCategory,
    },
  };
}

/** Holds the arguments of `buyItem` against the guide and the catalog, and throws at the first mistake. */
export function readOrder(state: SandboxState, appId: string, serverType: string, json: string): Order {
  if (appId !== state.appId) throw new Error(`The app ID must be the string "${state.appId}".`);
  const details = readDetails(json);
  const { OrderItemID, OrderCustomID, OrderTotal, OrderCurrencyID, OrderItemPath, OrderID } = details;
  const listed = quote(state, OrderItemID, OrderCustomID, readZone(serverType));
  const order = listed.product.type === 'dynamic' ? dynamicOrder(listed, details) : listed;
  const misplaced = !order.dynamic && Object.keys(details).find((name) => name.startsWith('Dynmc'));
  if (misplaced) throw new Error(`${misplaced} is for dynamic products, and ${OrderItemID} is not one.`);
  if (!isDecimal(OrderTotal)) throw new Error(`OrderTotal "${OrderTotal}" must be digits and a full stop.`);
  if (Number(OrderTotal) !== Number(order.price) || OrderCurrencyID !== order.currency) {
    throw new Error(
      `${OrderItemID} costs ${order.price} ${order.currency}, not ${OrderTotal} ${OrderCurrencyID}.`,
    );
  }
  if (OrderItemPath && !/\.(jpe?g|png)([?#]|$)/i.test(OrderItemPath)) {
    throw new Error('OrderItemPath must be a JPEG or PNG image.');
  }
  return { ...order, orderId: OrderID };
}
