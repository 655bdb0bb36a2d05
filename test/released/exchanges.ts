import { expect } from 'vitest';
import type { Sandbox } from '../../src/sandbox/index.js';
import { type Release, readText, settings } from './fixtures.js';

interface Exchange {
  at: number;
  paid: { itemId: string; price?: string; dynamicProductId?: string }[];
  refunded: string[];
  request: { method: string; path: string; headers?: Record<string, string>; body: string };
  status: number;
  reply: object | null;
}

/** Words for people, numbers that are only compared, and a time that is spread at random. */
const MAY_CHANGE = ['message', 'text', 'revision', 'sequence', 'nextRefreshAt'];

/** Reads recorded replies as patterns, in which those fields and the random IDs of events match any value. */
export const readPatterns = <Value>(path: string, release: Release): Value =>
  JSON.parse(readText(path, release), (name, value) =>
    MAY_CHANGE.includes(name) || (name === 'id' && value.startsWith('evt_'))
      ? expect.any(value.constructor)
      : value,
  );

export const readExchanges = (file: string, release: Release): Exchange[] =>
  readPatterns(`requests/${file}`, release);

/** Sends each recorded request at its time. A reply may have more fields than it had. */
export async function expectSameReplies(
  { sandbox, reach }: { sandbox: Sandbox; reach: typeof fetch },
  exchanges: Exchange[],
): Promise<void> {
  for (const [index, { at, paid, refunded, request, status, reply }] of exchanges.entries()) {
    sandbox.advanceClock(at - sandbox.now());
    for (const { itemId, ...order } of paid) sandbox.pay(itemId, settings.customerId, order);
    for (const invoiceId of refunded) sandbox.refund(invoiceId);
    const response = await reach(request.path, request);
    const answer = { status: response.status, reply: JSON.parse((await response.text()) || 'null') };
    expect(answer, `request ${index + 1}, to ${request.path}`).toMatchObject({ status, reply });
  }
}
