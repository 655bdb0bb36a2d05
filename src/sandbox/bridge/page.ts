import type { Sandbox } from '../types.js';
import {
  ANSWER_PATH,
  type Answer,
  ASK_PATH,
  type Ask,
  type Line,
  type PlainRequest,
  toPlainRequest,
  toPlainResponse,
  toResponse,
} from './messages.js';

/** Among the library's keys, which Reset clears. */
const LEDGER_KEY = 'tizen-checkout:preview-ledger';

function post(path: string, message: Ask | Answer): Promise<Response> {
  const headers = { 'Content-Type': 'application/json' };
  return fetch(path, { method: 'POST', headers, body: JSON.stringify(message) });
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

/** The app's `fetch` when the preview has a server. */
export function fetchThroughBridge(sandbox: Sandbox, storage?: Storage): typeof fetch {
  const ledgerId = storage?.getItem(LEDGER_KEY) ?? Math.random().toString(36).slice(2);
  storage?.setItem(LEDGER_KEY, ledgerId);

  return async (input, init) => {
    if (!sandbox.status().online) throw new TypeError('Failed to fetch: the sandbox is offline');
    const reply = await post(ASK_PATH, { ...toPlainRequest(input, init), ledgerId, now: sandbox.now() });
    if (!reply.ok || !reply.body) return reply;
    const reader = reply.body.getReader();
    const decoder = new TextDecoder();
    let unread = '';
    for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
      const texts = (unread + decoder.decode(chunk.value, { stream: true })).split('\n');
      unread = texts.pop() ?? '';
      for (const text of texts) {
        const line: Line = JSON.parse(text);
        if ('response' in line) return toResponse(line.response);
        answer(sandbox, line.id, line.call);
      }
    }
    throw new TypeError('Failed to fetch: the preview stopped');
  };
}
