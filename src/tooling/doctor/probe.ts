import { CheckoutError } from '../../base/error.js';
import { createDpiClient, type DpiClient } from '../../dpi/client.js';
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
