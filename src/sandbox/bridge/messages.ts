/**
 * In `preview --server` the sandbox stays in the page, with its sheet and controls. The page hands each of
 * the app's requests to the server over this bridge, and answers the DPI calls that the server makes for it.
 */

import type { PhoneOrder } from '../notifications/galaxy-sales.js';

/** The app's `serverUrl`, and where the server is mounted. */
export const SERVER_PATH = '/server';
export const ASK_PATH = '/bridge/ask';
export const ANSWER_PATH = '/bridge/answer';
/** Reached over the bridge, as the server is. */
export const PHONE_PATH = '/phone';

export type PhonePurchase = PhoneOrder & { itemId: string };

export interface PlainRequest {
  url: string;
  init: { method?: string; headers?: Record<string, string>; body?: string };
}

export interface PlainResponse {
  status: number;
  headers: Record<string, string>;
  body: string;
}

export interface Ask extends PlainRequest {
  /** Names the server's ledger, which must last exactly as long as the sandbox's invoices. */
  ledgerId: string;
  /** The sandbox's time, which becomes the server's. */
  now: number;
}

/** The reply to an `Ask` is lines of JSON: any number of DPI calls, and then the server's response. */
export type Line = { id: string; call: PlainRequest } | { response: PlainResponse };

/** With no response, the call failed as a network does. */
export interface Answer {
  id: string;
  response?: PlainResponse;
  failure?: string;
}

export function toPlainRequest(input: RequestInfo | URL, init: RequestInit = {}): PlainRequest {
  const { method, headers, body } = init as PlainRequest['init'];
  return { url: String(input), init: { method, headers, body } };
}

export async function toPlainResponse(response: Response): Promise<PlainResponse> {
  const headers: Record<string, string> = {};
  response.headers.forEach((value, name) => {
    headers[name] = value;
  });
  return { status: response.status, headers, body: await response.text() };
}

export function toResponse({ status, headers, body }: PlainResponse): Response {
  return new Response(body, { status, headers });
}
