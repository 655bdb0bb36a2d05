import { CheckoutError, describe } from './error.js';
import { withTimeout } from './timeout.js';

/** A full page of 100 invoices is under a tenth of this. */
export const MAX_REPLY_BYTES = 1024 * 1024;

export interface JsonPost {
  baseUrl: string;
  path: string;
  body: object;
  headers?: Record<string, string>;
  maxBytes?: number;
  timeoutMs?: number;
  fetch?: typeof fetch;
}

export interface HttpRequest {
  url: string;
  /** What errors call it. */
  name: string;
  init: RequestInit;
  maxBytes?: number;
  timeoutMs?: number;
  fetch?: typeof fetch;
}

export interface HttpReply {
  status: number;
  body: string;
  /** The reply's `Date` header. */
  sentAt?: number;
}

export function tooLarge(call: string, maxBytes = MAX_REPLY_BYTES): CheckoutError {
  return new CheckoutError('response-too-large', `The reply to ${call} is over ${maxBytes} bytes.`, {
    retryable: true,
  });
}

export function unreachable(call: string, cause: unknown, samsungCode?: string): CheckoutError {
  return new CheckoutError('network', `${call} failed: ${describe(cause)}. Check the connection.`, {
    retryable: true,
    samsungCode,
    cause,
  });
}

export function badStatus(call: string, status: number): CheckoutError {
  return new CheckoutError(
    'http-status',
    `${call} answered HTTP ${status}. Check the address, or try later.`,
    {
      retryable: status >= 500 || status === 408 || status === 429,
    },
  );
}

/** Counts as it reads, so that an endless body cannot fill the TV's memory. */
export async function readBody(
  response: Response,
  { path, maxBytes = MAX_REPLY_BYTES }: Pick<JsonPost, 'path' | 'maxBytes'>,
): Promise<string> {
  const reader = response.body?.getReader();
  if (!reader) return response.text();
  const decoder = new TextDecoder();
  let text = '';
  let bytes = 0;
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    bytes += chunk.value.length;
    if (bytes > maxBytes) {
      reader.cancel().catch(() => {});
      throw tooLarge(path, maxBytes);
    }
    text += decoder.decode(chunk.value, { stream: true });
  }
  return text;
}

/** Rejects with a CheckoutError when there is no reply, and never hangs. */
export async function sendRequest(request: HttpRequest): Promise<HttpReply> {
  const { url, name, init, maxBytes, timeoutMs } = request;
  // Before Chromium 66 a request cannot be aborted, only abandoned.
  const abort = typeof AbortController === 'undefined' ? undefined : new AbortController();
  async function exchange(): Promise<HttpReply> {
    const send = request.fetch || fetch;
    const response = await send(url, { ...init, signal: abort?.signal });
    const sentAt = Date.parse(response.headers.get('Date') || '') || undefined;
    return { status: response.status, sentAt, body: await readBody(response, { path: name, maxBytes }) };
  }
  try {
    return await withTimeout(name, exchange(), timeoutMs);
  } catch (cause) {
    abort?.abort();
    throw cause instanceof CheckoutError ? cause : unreachable(name, cause);
  }
}

export function postJson({
  baseUrl,
  path,
  body,
  headers,
  maxBytes,
  timeoutMs,
  fetch,
}: JsonPost): Promise<HttpReply> {
  return sendRequest({
    url: `${baseUrl.replace(/\/+$/, '')}/${path}`,
    name: path,
    init: {
      method: 'POST',
      headers: { 'Content-Type': 'application/json', Accept: 'application/json', ...headers },
      body: JSON.stringify(body),
    },
    maxBytes,
    timeoutMs,
    fetch,
  });
}
