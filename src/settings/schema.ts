import * as v from 'valibot';
import { catalogSchema } from './catalog-schema.js';
import { dynamicProductsSchema } from './dynamic-schema.js';
import { settingsError } from './error.js';
import * as field from './fields.js';
import { describeMistake } from './mistakes.js';
import { packageEntries } from './package-schema.js';

const product = field.section({
  balance: v.optional(field.text('the name of a balance, such as "coins"')),
  amount: v.optional(field.wholeNumber(1)),
  entitlement: v.optional(field.text('the name of an entitlement, such as "premium"')),
  description: v.optional(field.text()),
  image: v.optional(field.image),
});

const schema = field.section({
  appId: field.matchingTextOrNumber(
    /^\w[\w.-]{0,29}$/,
    'the application ID from Seller Office, such as "3201901000000"',
  ),
  name: v.optional(field.text(), 'Store'),
  logo: v.optional(field.publicPath('logo.svg')),
  accent: v.optional(field.matching(/^#[\da-f]{6}$/i, 'a colour as "#rrggbb"'), '#ffb547'),
  products: v.optional(field.mapOf(field.text('an ItemID'), product, 'an object of products by ItemID'), {}),
  dynamicProducts: v.optional(dynamicProductsSchema, {}),
  dpiUrl: v.optional(field.baseUrl),
  serverUrl: v.optional(field.baseUrl),
  transport: v.optional(field.oneOf('http', 'webapis')),
  verifyCheckValues: v.optional(field.flag),
  carryOverBalances: v.optional(field.flag),
  accountScript: v.optional(field.publicPath('account.js')),
  sandbox: v.optional(field.flag, false),
  sandboxCatalog: v.optional(catalogSchema),
  ...packageEntries,
});

export type Settings = v.InferOutput<typeof schema>;

export function parseSettings(json: unknown, file: string): Settings {
  const result = v.safeParse(schema, json, { abortPipeEarly: true });
  if (!result.success) throw settingsError(file, ...result.issues.map(describeMistake));
  return result.output;
}
