import type { KeyObject } from 'node:crypto';
import { resolve } from 'node:path';
import * as v from 'valibot';
import { settingsError } from '../../settings/error.js';
import { baseUrl, matching, matchingTextOrNumber } from '../../settings/fields.js';
import { describeMistake } from '../../settings/mistakes.js';
import { findNamedFile, type Project } from '../../settings/project.js';
import { withoutQuotes } from '../auth/quotes.js';
import type { GalaxyStoreOptions } from '../galaxy-store/types.js';
import type { CheckoutServerOptions } from '../options.js';
import type { WalletOptions } from '../wallet/types.js';
import { parsePublicKey, readPublicKey } from './public-key.js';

type ReceiverOptions = Pick<CheckoutServerOptions, 'galaxyStore' | 'wallet'>;
export type WithKey<Options> = Options & { key: KeyObject };
export interface ReceiverConfig {
  galaxyStore: WithKey<GalaxyStoreOptions> | undefined;
  wallet: WithKey<WalletOptions> | undefined;
}

/** By option: its variable, its rule, and the option that needs it, where not all do. */
type Rules = Record<
  string,
  [variable: string, schema: v.GenericSchema<unknown, string | boolean | undefined>, by?: string]
>;

const credential = matching(/^[!-~]+$/, 'one word from Seller Portal, with the other credential');
const walletId = matchingTextOrNumber(/^\S+$/, 'the ID from the Wallet Partners Portal, as text');

const onOrOff = v.union(
  [
    v.boolean(),
    v.pipe(
      v.picklist(['true', 'false']),
      v.transform((word) => word === 'true'),
    ),
  ],
  'true or false',
);

const GALAXY_STORE: Rules = {
  publicKey: ['IAP_PUBLIC_KEY', v.string('the IAP public key from Seller Portal')],
  packageName: [
    'IAP_PACKAGE_NAME',
    matching(/^[\w.]+$/, 'the phone app\'s package, such as "com.example.app"'),
  ],
  url: ['IAP_URL', v.optional(baseUrl)],
  accessToken: ['IAP_ACCESS_TOKEN', credential, 'serviceAccountId'],
  serviceAccountId: ['IAP_SERVICE_ACCOUNT_ID', credential, 'accessToken'],
  passThroughIsCustomer: ['IAP_PASS_THROUGH_IS_CUSTOMER', v.optional(onOrOff)],
};
const WALLET: Rules = {
  certificate: ['WALLET_CERTIFICATE', v.string("Samsung's certificate")],
  partnerId: ['WALLET_PARTNER_ID', walletId],
  certificateId: ['WALLET_CERTIFICATE_ID', walletId],
};

/** `name` gives an option as the seller wrote it. */
function checked<Options>(
  given: object,
  rules: Rules,
  source: string,
  name: (option: string) => string,
): Options {
  const options: Record<string, unknown> = { ...given };
  const mistakes: string[] = [];
  for (const [option, [, schema, by]] of Object.entries(rules)) {
    if (by && options[by] === undefined && options[option] === undefined) continue;
    const key = name(option);
    const read = v.safeParse(v.object({ [key]: schema }), { [key]: options[option] }, { abortEarly: true });
    if (read.success) options[option] = read.output[key];
    else mistakes.push(describeMistake(read.issues[0]));
  }
  if (mistakes.length) throw settingsError(source, ...mistakes);
  return options as Options;
}

/** The receivers' options, checked and with Samsung's keys read. */
export function receiverConfig(given: ReceiverOptions, source: string): ReceiverConfig {
  function read<Options>(
    receiver: keyof ReceiverOptions,
    rules: Rules,
    keyOption: keyof Options & string,
  ): WithKey<Options> | undefined {
    if (!given[receiver]) return undefined;
    const name = (option: string): string => `${receiver}.${option}`;
    const options = checked<Options>(given[receiver], rules, source, name);
    return { ...options, key: parsePublicKey(String(options[keyOption]), name(keyOption)) };
  }
  const customerOf = given.galaxyStore?.customerOf;
  if (customerOf !== undefined && typeof customerOf !== 'function') {
    throw settingsError(source, 'galaxyStore.customerOf must be a function.');
  }
  return {
    galaxyStore: read<GalaxyStoreOptions>('galaxyStore', GALAXY_STORE, 'publicKey'),
    wallet: read<WalletOptions>('wallet', WALLET, 'certificate'),
  };
}

/** A receiver is on once any of its variables is set. */
export function receiverOptionsOf({ file, env }: Project, source: string): ReceiverOptions {
  function read<Options>(rules: Rules, keyOption: keyof Options & string): Options | undefined {
    const name = (option: string): string => rules[option]?.[0] ?? option;
    const given = Object.keys(rules).map((option) => [
      option,
      withoutQuotes(env[name(option)] ?? '') || undefined,
    ]);
    if (!given.some(([, value]) => value)) return undefined;
    const options = checked<Options>(Object.fromEntries(given), rules, source, name);
    const named = String(options[keyOption]);
    const path = findNamedFile(file, named);
    if (!path) {
      // Anything else may be a key that was pasted in.
      const shown = /\.\w{1,5}$/.test(named) ? resolve(named) : 'that path';
      throw settingsError(
        source,
        `${name(keyOption)} must be a file's path, and there is no file at ${shown}.`,
      );
    }
    return { ...options, [keyOption]: readPublicKey(path) };
  }
  return {
    galaxyStore: read<GalaxyStoreOptions>(GALAXY_STORE, 'publicKey'),
    wallet: read<WalletOptions>(WALLET, 'certificate'),
  };
}
