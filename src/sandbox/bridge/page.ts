import type { Sandbox } from '../types.js';
import {
  ANSWER_PATH,
  type Answer,
  ASK_PATH,
  type Ask,
  LISTEN_PATH,
  type Message,
  type PlainRequest,
  type SentEvent,
  toPlainRequest,
  toPlainResponse,
  toResponse,
} from './messages.js';

/** Among the library's keys, which Reset clears. */
const LEDGER_KEY = 'tizen-checkout:preview-ledger';

function post(path: string, message: Ask | Answer): Promise<Response> {
  const headers = { 'Content-Type': 'application/json' };
  // In full, so that a `<base>` in the seller's page does not send it elsewhere.
  return fetch(location.origin + path, { method: 'POST', headers, body: JSON.stringify(message) });
}

async function answer(sandbox: Sandbox, id: string, { url, init }: PlainRequest): Promise<void> {
  const outcome = await sandbox
    .fetch(url, init)
    .then(toPlainResponse)
    .then(
      (response) => ({ response }),
      (error) => ({ failure: String(error) }),
    );
  // A preview that has stopped fails the app's own request too.
  await post(ANSWER_PATH, { id, ...outcome }).catch(() => {});
}

const randomId = (): string => Math.random().toString(36).slice(2);

/** The page's end of the bridge. Returns the app's `fetch`, which reaches the preview's server. */
export function connectToServer(
  sandbox: Sandbox,
  storage: Storage | undefined,
  onEvent: (event: SentEvent) => void,
): typeof fetch {
  const pageId = randomId();
  const ledgerId = storage?.getItem(LEDGER_KEY) ?? randomId();
  storage?.setItem(LEDGER_KEY, ledgerId);

  const messages = new EventSource(`${location.origin}${LISTEN_PATH}?pageId=${pageId}&ledgerId=${ledgerId}`);
  messages.addEventListener('message', ({ data }) => {
    const message: Message = JSON.parse(data);
    if ('call' in message) answer(sandbox, message.id, message.call);
    if ('event' in message) onEvent(message.event);
  });
  // Until then the server has no DPI to call. After an error, the request itself reports what is wrong.
  const connected = new Promise((resolve) => {
    messages.addEventListener('message', resolve);
    messages.addEventListener('error', resolve);
  });

  return async (input, init) => {
    if (!sandbox.status().online) throw new TypeError('Failed to fetch: the sandbox is offline');
    await connected;
    const reply = await post(ASK_PATH, {
      ...toPlainRequest(input, init),
      pageId,
      ledgerId,
      now: sandbox.now(),
    });
    return reply.ok ? toResponse(await reply.json()) : reply;
  };
}
