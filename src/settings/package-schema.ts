import * as v from 'valibot';
import { baseUrl, matching } from './fields.js';

const VERSION = 'three numbers up to 255.255.65535, such as "1.0.0"';
const VERSION_LIMITS = [255, 255, 65535];

const version = v.pipe(
  matching(/^\d{1,3}\.\d{1,3}\.\d{1,5}$/, VERSION),
  v.check((text) => VERSION_LIMITS.every((limit, i) => Number(text.split('.')[i]) <= limit), VERSION),
);

const origin = v.pipe(
  baseUrl,
  v.check((address) => !address.includes('*'), 'the address of one host, with no *'),
);

/** The settings that go into config.xml, within Tizen's limits. */
export const packageEntries = {
  version: v.optional(version, '1.0.0'),
  packageId: v.optional(matching(/^[A-Za-z\d]{10}$/, 'exactly 10 letters or digits, such as "AbCdE12345"')),
  applicationName: v.optional(matching(/^[A-Za-z\d]{1,52}$/, '1 to 52 letters (A to Z) or digits'), 'Store'),
  accessOrigins: v.optional(
    v.array(origin, 'a list of addresses, such as ["https://login.example.com"]'),
    [],
  ),
};
