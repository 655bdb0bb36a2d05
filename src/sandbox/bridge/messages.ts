/**
 * In `preview --server` the sandbox stays in the page, with its sheet and controls. The page hands each of
 * the app's requests to the server over this bridge, and answers the DPI calls that the server makes.
 */

import type { OutsidePlan } from '../../checkout/ledger/types.js';
import type { Zone } from '../../dpi/types.js';
import type { SandboxLoginAuth } from '../login/types.js';
import type { PhoneOrder } from '../notifications/galaxy-sales.js';

/** The app's `serverUrl`, and where the server is mounted. */
export const SERVER_PATH = '/server';
/** The preview's own addresses are under this one, where they cannot clash with an app's. */
export const PREVIEW_PATH = '/__tizen-checkout';
export const BRIDGE_PATH = `${PREVIEW_PATH}/bridge`;
export const LISTEN_PATH = `${BRIDGE_PATH}/listen`;
export const ASK_PATH = `${BRIDGE_PATH}/ask`;
export const ANSWER_PATH = `${BRIDGE_PATH}/answer`;
/** Leads to the support console, signed in. */
export const CONSOLE_LINK_PATH = `${PREVIEW_PATH}/console`;
/** These two are reached over the bridge, as the server is. */
export const PHONE_PATH = '/phone';
export const WEB_PLANS_PATH = '/web-plans';
/** The page answers a call to this by making the console's demo customers. */
export const DEMO_DATA_URL = 'https://sandbox.invalid/demo-data';

export type PhonePurchase = PhoneOrder & { itemId: string };

/** All of one customer's plans on the sandbox's website. */
export interface WebPlansReport {
  customerId: string;
  plans: OutsidePlan[];
}

/** The server that a page needs. Only the page knows whether its app has an account. */
export interface ServerSetup {
  /** Names the server's ledger, which must last exactly as long as the sandbox's invoices. */
  ledgerId: string;
  zone: Zone;
  /** Without it, the server takes the customer ID on trust. */
  auth?: SandboxLoginAuth;
}

export interface PlainRequest {
  url: string;
  init: { method?: string; headers?: Record<string, string>; body?: string };
}

export interface PlainResponse {
  status: number;
  headers: Record<string, string>;
  body: string;
}

/** One of the app's requests. The reply is a `PlainResponse`. */
export interface Ask extends PlainRequest, ServerSetup {
  pageId: string;
  /** The sandbox's time, which becomes the server's. */
  now: number;
}

/** What the panel reads of a server's event. */
export interface SentEvent {
  id: string;
  type: string;
  data: { customerId: string; productId?: string; entitlement?: string };
}

/** What the server sends to a page that listens: first that it is ready, then DPI calls and events. */
export type Message = { ready: true } | { id: string; call: PlainRequest } | { event: SentEvent };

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
