import { CheckoutError } from '../../base/error.js';
import { createDpiClient, type DpiClient } from '../../dpi/client.js';
import { UNKNOWN_APP } from '../../dpi/reply.js';
import { httpTransport } from '../../dpi/transport.js';
import type { DpiPath, DpiReply, DpiRequest, Transport } from '../../dpi/types.js';

/** One address, with the key that a TV would use there. */
export interface Target {
  /** Such as "the staging zone". */
  name: string;
  url: string;
  appId: string;
  key: string;
  /** The variable that holds the key. */
  keyName: string;
}

export interface Exchange extends DpiReply {
  path: DpiPath;
  request: DpiRequest;
}

/** The two calls that change nothing, with a record of their replies. */
export interface Probe extends Pick<DpiClient, 'listItems' | 'listInvoices'> {
  exchanges: Exchange[];
  /** Sends a recorded request again, with some fields changed. */
  repeat(exchange: Exchange, changes: DpiRequest): Promise<DpiReply>;
}

export function createProbe({ url, appId, key }: Target): Probe {
  const send = httpTransport('PRD', { dpiUrl: url });
  const exchanges: Exchange[] = [];
  const transport: Transport = async (path, request) => {
    const reply = await send(path, request);
    exchanges.push({ ...reply, path, request });
    return reply;
  };
  // A wrong check value is something to report, not a reason to stop reading.
  const { listItems, listInvoices } = createDpiClient({
    appId,
    securityKey: key,
    transport,
    verifyCheckValues: false,
  });
  return {
    listItems,
    listInvoices,
    exchanges,
    repeat: ({ path, request }, changes) => transport(path, { ...request, ...changes }),
  };
}

/** A call's result, or its failure as a value. */
export async function outcomeOf<T>(call: Promise<T>): Promise<T | CheckoutError> {
  try {
    return await call;
  } catch (error) {
    if (error instanceof CheckoutError) return error;
    throw error;
  }
}

// Samsung documents one refusal. Every other cause is found by changing one thing at a time.

/** Samsung Checkout has always served it. */
export const USUAL_COUNTRY = 'US';

async function refusalOf(target: Target, country: string): Promise<CheckoutError | undefined> {
  const outcome = await outcomeOf(createProbe(target).listItems(country));
  return outcome instanceof CheckoutError ? outcome : undefined;
}

const accepts = async (target: Target, country: string): Promise<boolean> =>
  !(await refusalOf(target, country));

async function explainUnknownApp(target: Target, other: Target, country: string): Promise<string> {
  if (other.url !== target.url) {
    const there = await refusalOf(other, country);
    if (!there || (there.code === 'dpi-refused' && there.samsungCode !== UNKNOWN_APP)) {
      return `Wrong zone (inferred): ${other.name} knows the app ID ${target.appId}, and ${target.name} does not. The zones share no data, so set the app up in this one too.`;
    }
  }
  return `Wrong app ID: ${target.name} does not know ${target.appId}. Copy "appId" from Seller Office, and check that Samsung Checkout is turned on for the app there.`;
}

async function explainOtherRefusal(target: Target, other: Target, country: string): Promise<string> {
  const { name, keyName } = target;
  if (country !== USUAL_COUNTRY && (await accepts(target, USUAL_COUNTRY))) {
    return `Unsupported country (inferred): ${name} accepts ${keyName} for ${USUAL_COUNTRY}, and refuses it for ${country}.`;
  }
  if (other.key !== target.key && (await accepts({ ...target, key: other.key }, USUAL_COUNTRY))) {
    const advice =
      other.url === target.url
        ? "This address seems to be the other key's zone."
        : 'The two keys may be swapped.';
    return `Wrong zone (inferred): ${name} refuses ${keyName}, and accepts ${other.keyName}. ${advice}`;
  }
  if (other.url !== target.url && (await accepts({ ...other, key: target.key }, USUAL_COUNTRY))) {
    return `Wrong zone (inferred): ${keyName} is the key of ${other.name}, which accepts it, and ${name} does not. Put the operating zone's key in DPI_SECURITY_KEY, and the staging zone's in DPI_SECURITY_KEY_DEV.`;
  }
  const caveat = other.url === target.url ? " With one address, another zone's key looks the same." : '';
  return `Wrong key (inferred): ${name} does not object to the app ID, and refuses ${keyName}. Copy the key again from the DPI portal.${caveat}`;
}

/** Why a target gave no product list. `other` is the other zone, whose address or key may be the same. */
export async function explainRefusal(
  error: CheckoutError,
  target: Target,
  other: Target,
  country: string,
): Promise<string> {
  if (error.code !== 'dpi-refused')
    return `No product list came, so the app ID and key are untested. ${error.message}`;
  const explain = error.samsungCode === UNKNOWN_APP ? explainUnknownApp : explainOtherRefusal;
  return `${await explain(target, other, country)}\n${error.message}`;
}
