import { withTimeout } from '../../base/timeout.js';
import { checkValue } from '../../dpi/check-value.js';
import { SUCCESS } from '../dpi/codes.js';
import type { SandboxState } from '../sandbox-state.js';
import { stamp } from '../time.js';
import type { Order, VerifyProductRequest } from '../types.js';

const NAME = 'cp/verify';

async function post(url: string, request: VerifyProductRequest): Promise<unknown> {
  const response = await fetch(url, {
    method: 'POST',
    headers: { 'Content-Type': 'application/json', Accept: 'application/json' },
    body: JSON.stringify(request),
  });
  if (!response.ok) throw new Error(`${NAME} answered HTTP ${response.status}.`);
  return response.json();
}

/** Asks the seller about a dynamic order, as DPI does where the portal has a Verify URI. */
export async function sellerAgrees(state: SandboxState, order: Order): Promise<boolean> {
  const { appId, options } = state;
  const { verifyProduct } = options;
  const { dynamic, product, price, currency } = order;
  if (!dynamic || !verifyProduct) return true;
  const request: VerifyProductRequest = {
    countryCode: state.status.country,
    orderTime: stamp(state.now()),
    checkValue: checkValue(state.keys[order.zone], [
      appId,
      dynamic.dynmcProductID,
      product.id,
      price,
      currency,
    ]),
    productDetail: {
      appId,
      productId: product.id,
      ProductTitle: order.title,
      productPrice: price,
      productCurrencyCode: currency,
      orderCustomId: order.customerId,
      ...dynamic,
    },
  };
  try {
    const asked = typeof verifyProduct === 'string' ? post(verifyProduct, request) : verifyProduct(request);
    const response = await withTimeout(NAME, Promise.resolve(asked));
    const { status, result = '' } = Object(response);
    const ok = String(status) === SUCCESS;
    state.record({ kind: 'dpi', name: NAME, ok, summary: `${status} ${result}`, request, response });
    return ok;
  } catch (error) {
    state.record({ kind: 'dpi', name: NAME, ok: false, summary: String(error), request });
    return false;
  }
}
