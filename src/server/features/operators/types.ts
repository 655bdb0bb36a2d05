import type { AttentionItem, DpiStatus } from '../../core/feature.js';
import type { Page } from '../../platform/database/page.js';
import type { Role } from '../../platform/http/routes.js';

export type { AttentionItem, DpiStatus };

export interface SearchMatch {
  /** Absent for a purchase that is held because it names no customer. */
  customerId?: string;
  /** What the text turned out to be, such as `customer`, `customer-code`, `invoice` or `reported-invoice`. */
  kind: string;
  /** That ID, as it is stored. */
  id: string;
}

export interface SearchResult {
  matches: SearchMatch[];
  /** Customers from before an upgrade are still being indexed. Until then, only their exact IDs find them. */
  indexing: boolean;
}

export interface Overview {
  /** As the instance that answered has found it. */
  dpi: DpiStatus;
  attention: AttentionItem[];
  /** The kinds that have more items than `limit`. */
  more: AttentionItem['kind'][];
}

export interface Finding {
  /** A `problem` needs somebody to act. A `note` explains. */
  level: 'problem' | 'note';
  text: string;
  /** What to do, or to tell the viewer. */
  advice: string;
  /** Another customer whom it concerns. */
  otherCustomerId?: string;
}

export interface Answer {
  /** Whether any entitlement is running. */
  canWatch: boolean;
  headline: string;
  findings: Finding[];
}

export interface ExplainedAccess {
  entitlement: string;
  /** The purchase that gives it, and for how long. */
  text: string;
  /** A gift gives it too, which `revoke` can end. */
  gifted: boolean;
  /** A purchase gives it, so it outlasts its gifts. */
  paid: boolean;
}

export interface ExplainedPurchase {
  invoiceId: string;
  title: string;
  /** With its currency. Empty for a gift, and where the store gave none. */
  price: string;
  orderedAt: number;
  state: 'running' | 'waiting' | 'over';
  /** A word or two, such as "Renews" or "Refunded". */
  status: string;
  /** Until when it runs, in words. */
  period: string;
  billedBy: string;
  /** Where it is cancelled and refunded. */
  refunds: string;
  entitlements: string[];
  endsAt?: number;
  /** For a Samsung plan that has not gone past its free trial, so that `price` has not been charged. */
  trialEndsAt?: number;
  mayCharge: boolean;
  canCancel: boolean;
  canTransfer: boolean;
  /** For a held invoice, the titles that it may be for. */
  heldFor?: string[];
}

export interface HistoryLine {
  at: number;
  label: string;
  text: string;
  /** The operator who did it. */
  by?: string;
}

export interface ExplainedEvent {
  id: string;
  at: number;
  type: string;
  status: 'done' | 'pending' | 'failed';
  error?: string;
}

/** A customer as a support agent needs them. `customer` has the records behind it. */
export interface Explanation {
  customerId: string;
  /** What the TV's Help screen shows. */
  customerCode: string;
  country?: string;
  /** The server's time, which the answer is for. */
  now: number;
  /** When DPI was last read for them; 0 for never. */
  syncedAt: number;
  answer: Answer;
  access: ExplainedAccess[];
  balances: Record<string, number>;
  /** Those that run or wait, then the latest of the rest. */
  purchases: ExplainedPurchase[];
  /** The latest lines, the newest first. */
  timeline: HistoryLine[];
  /** The latest events, the newest first. */
  events: ExplainedEvent[];
  /** Older purchases or lines were left out. */
  shortened: boolean;
  /** The names that the settings and this customer's purchases use. */
  giftable: { entitlements: string[]; balances: string[] };
}

export interface AuditRecord {
  id: string;
  at: number;
  /** The name of the key, `ADMIN_KEY`, `embedded`, or `command` with the system's user. */
  actor: string;
  operation: string;
  /** Absent when it concerned no one customer, and once they are erased. */
  customerId?: string;
  erased?: true;
  reason?: string;
  /** The rest of the request. A list is given as its length. */
  details: Record<string, string | number | boolean>;
}

export interface SupportOperations {
  /**
   * Finds customers by an ID, a customer code, or an invoice or order number, whatever its case and spaces.
   *
   * @example
   * const { matches } = await server.search({ query: '7k4m 92qx' });
   */
  search(request: { query: string }): Promise<SearchResult>;
  /** What needs a person, with at most `limit` items of each kind; 20 unless set. */
  overview(request?: { limit?: number }): Promise<Overview>;
  /** Whether a customer can watch, and why, in plain words. Dates are in `timeZone`; UTC unless set. */
  explain(request: { customerId: string; timeZone?: string }): Promise<Explanation>;
  /** Who changed what, when and why, the newest first. */
  audit(request?: Page & { customerId?: string; actor?: string }): Promise<{ entries: AuditRecord[] }>;
}

/** What signing in to the console gives. The token stands in for the key, and ends with it. */
export interface ConsoleSession {
  token: string;
  name: string;
  role: Role;
  /** The operations that the role allows. */
  operations: string[];
  zone: string;
}
