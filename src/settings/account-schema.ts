import * as v from 'valibot';
import { baseUrl, described, entitlements, mapOf, matching, section, text, webAddress } from './fields.js';

const endpoints = section({
  deviceAuthorization: described('Gives out codes.', webAddress),
  token: described('Gives out tokens.', webAddress),
  revocation: described('Without it, signing out only forgets the tokens.', v.optional(webAddress)),
  userInfo: described("Gives the viewer's name, where the ID token has none.", v.optional(webAddress)),
});

/** The options of `createAccount`. */
export const signInSchema = v.pipe(
  section({
    issuer: described(
      'Your login\'s address. It serves /.well-known/openid-configuration, unless "endpoints" is set.',
      v.optional(baseUrl),
    ),
    clientId: described(
      'A public client of your login, with the device flow and refresh tokens turned on.',
      text('the ID of a public client of your login, as text'),
    ),
    scope: described(
      'The default is "openid offline_access", with "profile" and "email" where the login lists them.',
      v.optional(text('scopes with spaces between them, such as "openid offline_access"')),
    ),
    audience: described('The API that tokens are for.', v.optional(text())),
    endpoints: described('For a login with no discovery document.', v.optional(endpoints)),
  }),
  v.check((login) => Boolean(login.issuer ?? login.endpoints), 'an object that has "issuer" or "endpoints"'),
);

const httpsAddress = v.pipe(webAddress, v.regex(/^https:/, 'an https:// address'));

const stripeProduct = section({
  entitlement: described('What it unlocks: a name, or a list of names.', entitlements),
  title: described("The plan's name on the TV.", v.optional(text())),
});

/** The subscriptions that the server reads from Stripe. */
export const stripeFields = {
  billedBy: described(
    'Who viewers are told bills the plan.',
    matching(/^.{1,100}$/, 'a name of up to 100 characters, such as "flix.example"'),
  ),
  manageUrl: described('Where a viewer manages the plan.', v.optional(httpsAddress)),
  customerKey: described(
    "The key of Stripe's metadata that holds your user's ID.",
    v.optional(matching(/^.{1,40}$/, "a key of Stripe's metadata, of up to 40 characters"), 'customerId'),
  ),
  products: described(
    "What each product gives, by Stripe's product ID.",
    mapOf(
      matching(/^\S+$/, 'under the ID of a Stripe product, such as "prod_123"'),
      stripeProduct,
      'an object of products by ID, such as { "prod_123": { "entitlement": "premium" } }',
    ),
  ),
};

export const stripeSchema = section(stripeFields);
