import { AsyncLocalStorage } from 'node:async_hooks';
import { randomUUID } from 'node:crypto';
import { Hono } from 'hono';
import { stream } from 'hono/streaming';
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
} from '../../sandbox/bridge/messages.js';

export interface Bridge {
  routes: Hono;
  /** Reaches the sandbox in the page whose request is being served. It never uses the network. */
  fetch: typeof fetch;
  /** The sandbox's clock, as of the latest request. */
  now(): number;
}

/** The Node end of the bridge. `serverFor` gives the app that holds a ledger. */
export function createBridge(serverFor: (ledgerId: string) => Promise<Hono>): Bridge {
  const page = new AsyncLocalStorage<(call: PlainRequest) => Promise<Answer>>();
  const waiting = new Map<string, (answer: Answer) => void>();
  let clockOffset = 0;

  const routes = new Hono()
    .post(ASK_PATH, async (c) => {
      const { url, init, ledgerId, now } = await c.req.json<Ask>();
      if (!/^[a-z\d]{1,32}$/.test(ledgerId) || !Number.isFinite(now))
        return c.text('Not from the preview.', 400);
      const app = await serverFor(ledgerId);
      clockOffset = now - Date.now();
      // Or the browser holds the first lines back, to guess at their type.
      c.header('Content-Type', 'application/x-ndjson');

      return stream(c, async (out) => {
        const send = (line: Line): unknown => out.writeln(JSON.stringify(line));
        const ids: string[] = [];
        const hangUp = (): void => {
          for (const id of ids) waiting.get(id)?.({ id, failure: 'The page has gone.' });
        };
        const callPage = (call: PlainRequest): Promise<Answer> =>
          new Promise((resolve) => {
            const id = randomUUID();
            ids.push(id);
            waiting.set(id, (answer) => {
              waiting.delete(id);
              resolve(answer);
            });
            if (out.aborted) hangUp();
            else send({ id, call });
          });
        out.onAbort(hangUp);
        const response = await page.run(callPage, () => app.request(url, init));
        hangUp();
        await send({ response: await toPlainResponse(response) });
      });
    })
    .post(ANSWER_PATH, async (c) => {
      const answer = await c.req.json<Answer>();
      waiting.get(answer.id)?.(answer);
      return c.body(null, 204);
    });

  return {
    routes,
    now: () => Date.now() + clockOffset,
    async fetch(input, init) {
      const answer = await page.getStore()?.(toPlainRequest(input, init));
      if (answer?.response) return toResponse(answer.response);
      throw new TypeError(answer?.failure ?? "The preview's DPI is in its page, and serves only that page");
    },
  };
}
