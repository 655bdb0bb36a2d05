import { randomUUID } from 'node:crypto';
import { Hono } from 'hono';
import { streamSSE } from 'hono/streaming';
import {
  ANSWER_PATH,
  type Answer,
  ASK_PATH,
  type Ask,
  LISTEN_PATH,
  type Message,
  type PlainRequest,
  type SentEvent,
  type ServerSetup,
  toPlainRequest,
  toPlainResponse,
  toResponse,
} from '../../sandbox/bridge/messages.js';

/** How many events a page is told of when it loads. */
const KEPT_EVENTS = 50;

export interface Bridge {
  routes: Hono;
  /** Reaches the sandbox in the page that last used this ledger, or any ledger. It never uses the network. */
  fetchFor(ledgerId?: string): typeof fetch;
  /** Shows an event in the panels of the pages that use this ledger. */
  publish(ledgerId: string, event: SentEvent): void;
  /** The sandbox's clock, as of the latest request. */
  now(): number;
}

interface Page {
  ledgerId?: string;
  send(message: Message): void;
  /** The DPI calls that the page has yet to answer, by ID. */
  waiting: Map<string, (answer: Answer) => void>;
}

function callPage(page: Page, call: PlainRequest): Promise<Answer> {
  const id = randomUUID();
  return new Promise<Answer>((resolve) => {
    page.waiting.set(id, resolve);
    page.send({ id, call });
  }).finally(() => page.waiting.delete(id));
}

/** The Node end of the bridge. `serverFor` gives the app that holds a ledger. */
export function createBridge(serverFor: (setup: ServerSetup) => Promise<Hono>): Bridge {
  /** By ID. The one that was active last comes last. */
  const pages = new Map<string, Page>();
  const pagesOf = (ledgerId?: string): Page[] =>
    [...pages.values()].filter((page) => ledgerId === undefined || page.ledgerId === ledgerId);
  let events: { ledgerId: string; event: SentEvent }[] = [];
  let clockOffset = 0;

  const routes = new Hono()
    .get(LISTEN_PATH, (c) =>
      streamSSE(c, async (out) => {
        const { pageId = '', ledgerId } = c.req.query();
        const send = (message: Message): void => void out.writeSSE({ data: JSON.stringify(message) });
        const page: Page = { ledgerId, send, waiting: new Map() };
        pages.set(pageId, page);
        send({ ready: true });
        for (const sent of events) if (sent.ledgerId === ledgerId) send({ event: sent.event });
        await new Promise<void>((resolve) => out.onAbort(resolve));
        if (pages.get(pageId) === page) pages.delete(pageId);
        for (const [id, settle] of page.waiting) settle({ id, failure: 'The page has gone.' });
      }),
    )
    .post(ASK_PATH, async (c) => {
      const { url, init, pageId, ledgerId, zone, auth, now } = await c.req.json<Ask>();
      if (!/^[a-z\d]{1,32}$/.test(ledgerId) || !Number.isFinite(now))
        return c.text('Not from the preview.', 400);
      const page = pages.get(pageId);
      if (page && pages.delete(pageId)) pages.set(pageId, page);
      clockOffset = now - Date.now();
      const app = await serverFor({ ledgerId, zone, auth });
      return c.json(await toPlainResponse(await app.request(url, init)));
    })
    .post(ANSWER_PATH, async (c) => {
      const answer = await c.req.json<Answer>();
      for (const page of pages.values()) page.waiting.get(answer.id)?.(answer);
      return c.body(null, 204);
    });

  return {
    routes,
    now: () => Date.now() + clockOffset,
    fetchFor: (ledgerId) => async (input, init) => {
      const page = pagesOf(ledgerId).at(-1);
      const answer = page && (await callPage(page, toPlainRequest(input, init)));
      if (answer?.response) return toResponse(answer.response);
      throw new TypeError(answer?.failure ?? "The preview's DPI is in its page, which is not open");
    },
    publish(ledgerId, event): void {
      events = [...events, { ledgerId, event }].slice(-KEPT_EVENTS);
      for (const page of pagesOf(ledgerId)) page.send({ event });
    },
  };
}
