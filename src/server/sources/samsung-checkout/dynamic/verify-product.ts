import { timingSafeEqual } from 'node:crypto';
import { asDecimal, asFields, asText, parseFields } from '../../../../base/fields.js';
import { own } from '../../../../checkout/ledger/by-name.js';
import { checkValue } from '../../../../dpi/check-value.js';
import { SUCCESS, UNKNOWN_APP } from '../../../../dpi/reply.js';
import { COUNTRY_CODE } from '../../../../settings/fields.js';
import { BodyTooLarge, readText } from '../../../platform/http/body.js';
import { badRequest, jsonReply } from '../../../platform/http/replies.js';
import type { Route } from '../../../platform/http/routes.js';
import type { SamsungConfig } from '../options.js';
import { samePrice, titlesOnSale } from './titles.js';

/** `result` is shown on the TV. Samsung has published only the first two codes; the rest are ours. */
const ANSWERS = {
  success: { status: SUCCESS, result: 'Success' },
  app: { status: UNKNOWN_APP, result: 'AppID not correct' },
  request: { status: '900001', result: 'The order could not be read' },
  checkValue: { status: '900002', result: 'The order could not be confirmed' },
  title: { status: '900003', result: 'This title is not on sale in your country' },
  price: { status: '900004', result: 'The price has changed. Please try again' },
  outage: { status: '900005', result: 'The store is not available. Please try again later' },
};

function equalInConstantTime(given: string, expected: string): boolean {
  const [a, b] = [Buffer.from(given), Buffer.from(expected)];
  return a.length === b.length && timingSafeEqual(a, b);
}

async function judge(body: string, config: SamsungConfig): Promise<keyof typeof ANSWERS> {
  const request = parseFields(body);
  const detail = asFields(request?.productDetail) ?? {};
  const [appId, titleId, itemId, price, currency, country, signature] = [
    detail.appId,
    detail.dynmcProductID,
    detail.productId,
    detail.productPrice,
    detail.productCurrencyCode,
    request?.countryCode,
    request?.checkValue,
  ].map(asText);
  if (!appId || !titleId || !itemId || !price || !currency || !country || !signature) return 'request';
  const expected = checkValue(config.securityKey, [appId, titleId, itemId, price, currency]);
  if (!equalInConstantTime(signature, expected)) return 'checkValue';
  if (appId !== config.appId) return 'app';

  const parent = own(config.dynamicProducts, itemId);
  const onSale =
    parent && COUNTRY_CODE.test(country) ? (await titlesOnSale(itemId, parent, country)).products : [];
  const title = onSale.find(({ id }) => id === titleId);
  if (!title) return 'title';
  const offered = asDecimal(price);
  return offered && samePrice(title, { price: offered, currency }) ? 'success' : 'price';
}

/** Samsung's Verify Product. */
export function verifyProduct(config: SamsungConfig): Route {
  return {
    name: 'cp/verify',
    method: 'POST',
    path: '/cp/verify',
    access: 'store',
    async answer(request) {
      const verdict = await judge(await readText(request.c), config);
      request.logged = { verdict };
      if (verdict !== 'success') request.errors.push(badRequest(ANSWERS[verdict].result));
      return ANSWERS[verdict];
    },
    answerError: (error) =>
      jsonReply(
        error.code === 'invalid-argument' ? ANSWERS.request : ANSWERS.outage,
        error instanceof BodyTooLarge ? 413 : 200,
      ),
  };
}
