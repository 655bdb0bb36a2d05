import * as v from 'valibot';
import { baseUrl, described, matching, text } from './fields.js';

const VERSION = 'three numbers up to 255.255.65535, such as "1.0.0"';
const VERSION_LIMITS = [255, 255, 65535];

const version = v.pipe(
  matching(/^\d{1,3}\.\d{1,3}\.\d{1,5}$/, VERSION),
  v.check((value) => VERSION_LIMITS.every((limit, i) => Number(value.split('.')[i]) <= limit), VERSION),
);

const origin = v.pipe(
  baseUrl,
  v.check((address) => !address.includes('*'), 'the address of one host, with no *'),
);

const SAMSUNG = 'http://developer.samsung.com/privilege/';
const TIZEN = 'http://tizen.org/privilege/';
const SHORT_PRIVILEGES = new Map([
  ...['billing', 'productinfo', 'network.public', 'sso.partner'].map(
    (name) => [name, SAMSUNG + name] as const,
  ),
  ...['internet', 'application.launch', 'tv.inputdevice'].map((name) => [name, TIZEN + name] as const),
]);
const PRIVILEGE = `a privilege's full address, such as "${SAMSUNG}drmplay", or one of ${[...SHORT_PRIVILEGES.keys()].join(', ')}`;

/** Always read as a full address. */
const privilege = v.pipe(
  text(PRIVILEGE),
  v.transform((name) => SHORT_PRIVILEGES.get(name) ?? name),
  v.check((address) => /^http:\/\/[\w.-]+\/privilege\/[\w./-]+$/.test(address), PRIVILEGE),
  v.examples([...SHORT_PRIVILEGES.keys()]),
);

/** The settings that go into config.xml, within Tizen's limits. */
export const packageEntries = {
  version: described("The package's version.", v.optional(version, '1.0.0')),
  packageId: described(
    "Tizen's package ID. Never change it after a release. The default is made from appId, and a demo's differs.",
    v.optional(matching(/^[A-Za-z\d]{10}$/, 'exactly 10 letters or digits, such as "AbCdE12345"')),
  ),
  applicationName: described(
    "The second half of Tizen's application ID. Never change it after a release.",
    v.optional(matching(/^[A-Za-z\d]{1,52}$/, '1 to 52 letters (A to Z) or digits'), 'Store'),
  ),
  accessOrigins: described(
    "More addresses that the app may reach, such as your video's. A TV blocks all others.",
    v.optional(v.array(origin, 'a list of addresses, such as ["https://login.example.com"]'), []),
  ),
  privileges: described(
    'More Tizen privileges to ask for in config.xml.',
    v.optional(v.array(privilege, 'a list of privileges, such as ["sso.partner"]'), []),
  ),
};
