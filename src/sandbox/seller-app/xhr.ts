import { WARNINGS } from './warnings.js';

interface DpiRequest {
  url: string;
  method: string;
  headers: Headers;
  /** Set from `send` until the request ends. */
  inFlight?: boolean;
  replyHeaders?: Headers;
}

/** A real request's read-only fields. A simulated one covers them with fields of its own. */
const FIELDS = ['readyState', 'status', 'statusText', 'response', 'responseText', 'responseURL'] as const;
type Fields = Partial<Pick<XMLHttpRequest, (typeof FIELDS)[number]>>;

function setFields(xhr: XMLHttpRequest, fields: Fields): void {
  for (const [name, value] of Object.entries(fields))
    Object.defineProperty(xhr, name, { value, configurable: true });
}

function changeState(xhr: XMLHttpRequest, fields: Fields): void {
  setFields(xhr, fields);
  xhr.dispatchEvent(new Event('readystatechange'));
}

function finish(xhr: XMLHttpRequest, event: 'load' | 'error' | 'timeout' | 'abort'): void {
  changeState(xhr, { readyState: xhr.DONE });
  for (const type of [event, 'loadend']) xhr.dispatchEvent(new ProgressEvent(type));
}

function readAs(type: XMLHttpRequestResponseType, reply: Response): Promise<unknown> {
  if (type === 'json') return reply.json().catch(() => null);
  if (type === 'arraybuffer') return reply.arrayBuffer();
  return type === 'blob' ? reply.blob() : reply.text();
}

/** Answers the page's `XMLHttpRequest`s to DPI from `dpi`. They are opened as usual, and never really sent. */
export function interceptXhr(
  isDpi: (url: URL) => boolean,
  dpi: typeof fetch,
  warn: (warning: string) => void,
): void {
  const requests = new WeakMap<XMLHttpRequest, DpiRequest>();

  async function answer(xhr: XMLHttpRequest, request: DpiRequest, body?: BodyInit | null): Promise<void> {
    const { url, method, headers } = request;
    /** False once the request has timed out, or the app has aborted it or opened another. */
    function claimEnding(): boolean {
      const claimed = requests.get(xhr) === request && request.inFlight === true;
      request.inFlight = false;
      return claimed;
    }
    request.inFlight = true;
    xhr.dispatchEvent(new ProgressEvent('loadstart'));
    if (xhr.timeout > 0) setTimeout(() => claimEnding() && finish(xhr, 'timeout'), xhr.timeout);
    try {
      const reply = await dpi(url, { method, headers, body });
      const responseText = await reply.clone().text();
      const response = await readAs(xhr.responseType, reply);
      if (!claimEnding()) return;
      request.replyHeaders = reply.headers;
      const { status, statusText } = reply;
      changeState(xhr, { readyState: xhr.HEADERS_RECEIVED, status, statusText, responseURL: url });
      changeState(xhr, { readyState: xhr.LOADING, response, responseText });
      finish(xhr, 'load');
    } catch {
      if (claimEnding()) finish(xhr, 'error');
    }
  }

  window.XMLHttpRequest = class extends XMLHttpRequest {
    override open(
      method: string,
      address: string | URL,
      async = true,
      user?: string,
      password?: string,
    ): void {
      for (const name of FIELDS) Reflect.deleteProperty(this, name);
      requests.delete(this);
      const url = new URL(String(address), document.baseURI);
      if (isDpi(url)) {
        if (!async) {
          warn(WARNINGS.synchronousCall);
          throw new DOMException(WARNINGS.synchronousCall, 'NotSupportedError');
        }
        requests.set(this, { url: url.href, method, headers: new Headers() });
      }
      super.open(method, address, async, user, password);
    }

    override setRequestHeader(name: string, value: string): void {
      super.setRequestHeader(name, value);
      requests.get(this)?.headers.append(name, value);
    }

    override send(body?: XMLHttpRequestBodyInit | null): void {
      const request = requests.get(this);
      if (request) answer(this, request, body);
      else super.send(body);
    }

    override abort(): void {
      const request = requests.get(this);
      super.abort();
      if (!request?.inFlight) return;
      request.inFlight = false;
      finish(this, 'abort');
    }

    override getResponseHeader(name: string): string | null {
      return requests.get(this)?.replyHeaders?.get(name) ?? super.getResponseHeader(name);
    }

    override getAllResponseHeaders(): string {
      let lines = super.getAllResponseHeaders();
      requests.get(this)?.replyHeaders?.forEach((value, name) => {
        lines += `${name}: ${value}\r\n`;
      });
      return lines;
    }
  };
}
