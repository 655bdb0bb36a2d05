import { createHash } from 'node:crypto';
import { type CheckoutError, describe } from '../../../base/error.js';

/** Room for a stack. An error may quote what a caller sent. */
const MAX_LOGGED_LENGTH = 2000;

type LogMethod = (fields: object, message: string) => void;

/** A pino logger is one. */
export interface ServerLogger {
  info: LogMethod;
  warn: LogMethod;
  error: LogMethod;
}

/** Enough to follow one customer through the log, and of no use as their ID. */
export function customerTag(customerId: string): string {
  return createHash('sha256').update(customerId).digest('hex').slice(0, 8);
}

/** Ordinary text often holds a short ID by chance, so the shorter it is, the more it must stand apart. */
function withoutCustomer(text: string, customerId: string): string {
  if (customerId.length >= 8) return text.replaceAll(customerId, '[customer]');
  const id = customerId.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  const asWord = `(?<![\\p{L}\\p{N}])${id}(?![\\p{L}\\p{N}])`;
  const inQuotes = `(?<=["'])${id}(?=["'])`;
  return text.replace(new RegExp(customerId.length >= 4 ? asWord : inQuotes, 'gu'), '[customer]');
}

/** An error as the log has it. DPI's and a database's words may quote the customer. */
export function errorFields({ code, message, cause }: CheckoutError, customerId?: string): object {
  const scrub = (text: string): string =>
    (customerId ? withoutCustomer(text, customerId) : text).slice(0, MAX_LOGGED_LENGTH);
  const detail = (code === 'unexpected' && (cause as Error | undefined)?.stack) || (cause && describe(cause));
  return { code, message: scrub(message), cause: detail ? scrub(String(detail)) : undefined };
}
