import * as v from 'valibot';
import { reply } from '../../core/replies.js';

// The replies of the operations in types.ts, for OpenAPI.

const { text, maybeText, number, flag, time, maybeTime } = reply;
const texts = v.array(text);

export const auditRecords = v.array(
  v.object({
    id: text,
    at: time,
    actor: text,
    operation: text,
    customerId: maybeText,
    erased: v.optional(v.literal(true)),
    reason: maybeText,
    details: v.record(text, v.union([text, number, flag])),
  }),
);

export const searchResult = v.object({
  matches: v.array(v.object({ customerId: maybeText, kind: text, id: text })),
  indexing: flag,
});

export const overviewReply = v.object({
  dpi: v.object({ state: text, lastAnswerAt: maybeTime, lastFailureAt: maybeTime, error: maybeText }),
  attention: v.array(
    v.object({
      kind: text,
      text,
      at: maybeTime,
      customerId: maybeText,
      id: maybeText,
      source: maybeText,
      titles: v.optional(texts),
      assign: v.optional(v.object({ operation: text, input: v.record(text, v.unknown()) })),
    }),
  ),
  more: texts,
});

export const explanation = v.object({
  customerId: text,
  customerCode: text,
  country: maybeText,
  now: time,
  syncedAt: time,
  answer: v.object({
    canWatch: flag,
    headline: text,
    findings: v.array(v.object({ level: text, text, advice: text, otherCustomerId: maybeText })),
  }),
  access: v.array(v.object({ entitlement: text, text, gifted: flag, paid: flag })),
  balances: v.record(text, number),
  purchases: v.array(
    v.object({
      invoiceId: text,
      title: text,
      price: text,
      orderedAt: time,
      state: text,
      status: text,
      period: text,
      billedBy: text,
      refunds: text,
      entitlements: texts,
      endsAt: maybeTime,
      trialEndsAt: maybeTime,
      mayCharge: flag,
      canCancel: flag,
      canTransfer: flag,
      heldFor: v.optional(texts),
    }),
  ),
  timeline: v.array(v.object({ at: time, label: text, text, by: maybeText })),
  events: v.array(v.object({ id: text, at: time, type: text, status: text, error: maybeText })),
  shortened: flag,
  giftable: v.object({ entitlements: texts, balances: texts }),
});
