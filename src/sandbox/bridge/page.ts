import { zoneOf } from '../orders.js';
import type { PageSandbox } from '../page/types.js';
import { randomId } from '../random.js';
import { addDemoCustomers } from './demo-customers.js';
import {
  ANSWER_PATH,
  type Answer,
  ASK_PATH,
  type Ask,
  DEMO_DATA_URL,
  LISTEN_PATH,
  type Message,
  type PlainRequest,
  type SentEvent,
  toPlainRequest,
  toPlainResponse,
  toResponse,
} from './messages.js';
import { webPlansReporter } from './web-plans.js';

/** Among the library's keys, which Reset clears. */
const LEDGER_KEY = 'tizen-checkout:preview-ledger';

function post(path: string, message: Ask | Answer): Promise<Response> {
  const headers = { 'Content-Type': 'application/json' };
  // In full, so that a `<base>` in the seller's page does not send it elsewhere.
  return fetch(location.origin + path, { method: 'POST', headers, body: JSON.stringify(message) });
}

async function answer(id: string, reply: Promise<Response>): Promise<void> {
  const outcome = await reply.then(toPlainResponse).then(
    (response) => ({ response }),
    (error) => ({ failure: String(error) }),
  );
  // A preview that has stopped fails the app's own request too.
  await post(ANSWER_PATH, { id, ...outcome }).catch(() => {});
}

/** The page's end of the bridge. Returns the app's `fetch`, which reaches the preview's server. */
export function connectToServer(
  sandbox: PageSandbox,
  storage: Storage | undefined,
  onEvent: (event: SentEvent) => void,
): typeof fetch {
  const pageId = randomId();
  const ledgerId = storage?.getItem(LEDGER_KEY) ?? randomId();
  storage?.setItem(LEDGER_KEY, ledgerId);

  const messages = new EventSource(`${location.origin}${LISTEN_PATH}?pageId=${pageId}&ledgerId=${ledgerId}`);
  messages.addEventListener('message', ({ data }) => {
    const message: Message = JSON.parse(data);
    if ('call' in message) answer(message.id, replyTo(message.call));
    if ('event' in message) onEvent(message.event);
  });
  // Until then the server has no DPI to call. After an error, the request itself reports what is wrong.
  const connected = new Promise((resolve) => {
    messages.addEventListener('message', resolve);
    messages.addEventListener('error', resolve);
  });

  async function ask(input: RequestInfo | URL, init?: RequestInit): Promise<Response> {
    await connected;
    const { usesLogin, hasStagingServer } = sandbox.app;
    const reply = await post(ASK_PATH, {
      ...toPlainRequest(input, init),
      pageId,
      ledgerId,
      zone:
        hasStagingServer || window.CHECKOUT_PREVIEW?.hasStagingServer
          ? zoneOf(sandbox.status().serverType)
          : 'PRD',
      auth: usesLogin ? sandbox.login.serverAuth() : undefined,
      now: sandbox.now(),
    });
    return reply.ok ? toResponse(await reply.json()) : reply;
  }

  const reportWebPlans = webPlansReporter(sandbox, ask);
  sandbox.subscribe(({ kind }) => kind === 'control' && reportWebPlans());

  const serverFetch: typeof fetch = async (input, init) => {
    if (!sandbox.status().online) throw new TypeError('Failed to fetch: the sandbox is offline');
    // A plan may have renewed since, as the clock ran.
    await reportWebPlans();
    return ask(input, init);
  };

  async function replyTo({ url, init }: PlainRequest): Promise<Response> {
    if (url !== DEMO_DATA_URL) return sandbox.fetch(url, init);
    await addDemoCustomers(sandbox, serverFetch);
    return new Response('');
  }

  return serverFetch;
}
