import * as v from 'valibot';
import { plainText } from '../checkout/ledger/products.js';
import type { LocalizedText } from '../checkout/ledger/types.js';
import { themeMistake } from '../ui/theme.js';
import { signInSchema, stripeSchema } from './account-schema.js';
import { catalogSchema } from './catalog-schema.js';
import { dynamicProductsSchema } from './dynamic-schema.js';
import { settingsError } from './error.js';
import {
  baseUrl,
  described,
  entitlements,
  flag,
  itemIds,
  mapOf,
  matchingTextOrNumber,
  oneOf,
  section,
  text,
  wholeNumber,
} from './fields.js';
import { localizedText } from './languages.js';
import { describeMistake } from './mistakes.js';
import { packageEntries } from './package-schema.js';
import { publicPath } from './paths.js';
import { presentationEntries, screenEntries } from './screens-schema.js';

const phoneItem = v.pipe(
  section({
    type: oneOf('consumable', 'non-consumable', 'limited-period'),
    periodMinutes: described('How long a limited-period item runs.', v.optional(wholeNumber(1))),
  }),
  v.check(
    ({ type, periodMinutes }) => (type === 'limited-period') === (periodMinutes !== undefined),
    'an object that has "periodMinutes" if its type is "limited-period", and not otherwise',
  ),
);

const product = section({
  entitlement: described(
    'What it unlocks: a name, or a list of names. The default is its ItemID, and nothing for a consumable.',
    v.optional(entitlements),
  ),
  balance: described(
    "The balance that a purchase adds to. A consumable's default is its ItemID. A subscription cannot add to one.",
    v.optional(text('the name of a balance, such as "coins"')),
  ),
  amount: described('How much a purchase adds to the balance. The default is 1.', v.optional(wholeNumber(1))),
  replaces: described(
    'The Samsung plans that this plan is sold beside, and that are cancelled once it is delivered.',
    v.optional(itemIds),
  ),
  phone: described(
    'What this item is in the Galaxy Store, which does not say. Only your server reads it.',
    v.optional(phoneItem),
  ),
  title: described(
    "Shown in place of the DPI portal's title, but not on Samsung's payment sheet.",
    v.optional(localizedText),
  ),
  ...presentationEntries,
});

export const settingsSchema = section({
  appId: described(
    "The application ID from Samsung TV Seller Office. It is not Tizen's, such as AbCdE12345.Store.",
    matchingTextOrNumber(
      /^\w[\w.-]{0,29}$/,
      'the application ID from Seller Office, such as "3201901000000"',
    ),
  ),
  ...screenEntries,
  products: described(
    'What each product gives and how it looks, by its ItemID in the DPI portal.',
    v.optional(mapOf(text('an ItemID'), product, 'an object of products by ItemID'), {}),
  ),
  dynamicProducts: described(
    'Your own titles to rent or buy. They need "serverUrl".',
    v.optional(dynamicProductsSchema, {}),
  ),
  serverUrl: described('Your server. The app then holds no key.', v.optional(baseUrl)),
  serverUrlDev: described(
    'Your server for TVs in Samsung\'s staging zone. It needs "serverUrl".',
    v.optional(baseUrl),
  ),
  dpiUrl: described(
    "Replaces the address of DPI, Samsung's billing service, in both zones.",
    v.optional(baseUrl),
  ),
  zone: described(
    "Overrides the TV's choice of Samsung's live (PRD) or staging (DEV) zone, for DPI and the payment sheet alike.",
    v.optional(oneOf('PRD', 'DEV')),
  ),
  transport: described(
    '"webapis" sends DPI calls through the TV\'s own billing API.',
    v.optional(oneOf('http', 'webapis')),
  ),
  verifyCheckValues: described("false accepts DPI's lists whatever their check value.", v.optional(flag)),
  carryOverBalances: described('true lets the server take over the balances on TVs.', v.optional(flag)),
  signIn: described('Your own login, to which viewers sign in with a code.', v.optional(signInSchema)),
  stripe: described('Plans that you bill through Stripe. Your server reads them.', v.optional(stripeSchema)),
  accountScript: described(
    "A script in public/ that replaces Samsung's sign-in with yours.",
    v.optional(publicPath('account.js')),
  ),
  sandbox: described(
    'true builds a demo that charges nobody, and ignores your keys, zone and addresses.',
    v.optional(flag, false),
  ),
  sandboxCatalog: described(
    'What the sandbox sells, in place of the products in your DPI portal.',
    v.optional(catalogSchema),
  ),
  ...packageEntries,
  $schema: described('Tells an editor where this schema is.', v.optional(v.string('text'))),
});

export interface Settings extends Omit<v.InferOutput<typeof settingsSchema>, 'name'> {
  /** In one language, for config.xml and for messages. */
  name: string;
  /** The name as the screens get it. */
  localizedName: LocalizedText;
}

/** What the schema lets through, and cannot work. */
function conflicts({ serverUrl, serverUrlDev, signIn, accountScript, theme }: Partial<Settings>): string[] {
  const inTheme = themeMistake(theme);
  return [
    inTheme && `${inTheme}.`,
    serverUrlDev && !serverUrl && '"serverUrlDev" needs "serverUrl", the server for all other TVs.',
    signIn && accountScript && '"signIn" and "accountScript" each replace Samsung\'s sign-in. Keep one.',
  ].flatMap((conflict) => conflict || []);
}

export function parseSettings(json: unknown, file: string): Settings {
  const result = v.safeParse(settingsSchema, json, { abortPipeEarly: true });
  if (!result.success) throw settingsError(file, ...result.issues.map(describeMistake));
  const { name } = result.output;
  const settings = { ...result.output, name: plainText(name) ?? '', localizedName: name };
  const mistakes = conflicts(settings);
  if (mistakes.length > 0) throw settingsError(file, ...mistakes);
  return settings;
}
