import { asTime, type Fields } from '../base/fields.js';
import { checkValue } from './check-value.js';
import { PAGE_SIZE, readAllPages } from './paging.js';
import { readReply, requireEcho } from './reply.js';
import { decodeInvoice, decodeItem } from './rows.js';
import type { DpiPath, Invoice, Item, Listing, Transport } from './types.js';

export interface Buyer {
  customerId: string;
  country: string;
}

/** DPI's five calls, in one zone. Each rejects with a CheckoutError. */
export interface DpiClient {
  listItems(country: string, onPage?: (items: Item[]) => void): Promise<Listing<Item>>;
  listInvoices(buyer: Buyer): Promise<Listing<Invoice>>;
  /** Resolves only if DPI vouches for this very invoice. */
  verify(buyer: Buyer, invoiceId: string): Promise<void>;
  /** Resolves to the time of applying, where the reply has a usable one. */
  apply(buyer: Buyer, invoiceId: string): Promise<number | undefined>;
  cancelSubscription(buyer: Buyer, invoiceId: string): Promise<void>;
}

export interface DpiClientOptions {
  appId: string;
  securityKey: string;
  transport: Transport;
  verifyCheckValues?: boolean;
}

const ALL_ITEM_TYPES = '2';

/** Of two copies of an invoice, the one that is further along: neither a refund nor a renewal is undone. */
function furtherAlong(earlier: Invoice, later: Invoice): Invoice {
  const lead =
    Number(earlier.refunded) - Number(later.refunded) ||
    Number(earlier.applied) - Number(later.applied) ||
    (earlier.endsAt || 0) - (later.endsAt || 0);
  return lead > 0 ? earlier : later;
}

export function createDpiClient(options: DpiClientOptions): DpiClient {
  const { appId, securityKey, transport } = options;
  const replyKey = options.verifyCheckValues === false ? undefined : securityKey;

  async function callAbout(path: DpiPath, buyer: Buyer, invoiceId: string): Promise<Fields> {
    const { body } = await transport(path, {
      AppID: appId,
      InvoiceID: invoiceId,
      CustomID: buyer.customerId,
      CountryCode: buyer.country,
    });
    const reply = readReply(path, body);
    requireEcho(path, reply.AppID ?? appId, appId);
    // Apply is the one call whose reply need not name the invoice.
    requireEcho(path, reply.InvoiceID ?? (path === 'invoice/apply' && invoiceId), invoiceId);
    return reply;
  }

  return {
    listItems: (country, onPage) =>
      readAllPages({
        path: 'cont/list',
        rowsField: 'ItemDetails',
        securityKey: replyKey,
        decode: decodeItem,
        idOf: (item) => item.id,
        onPage,
        fetchPage: (pageNumber) =>
          transport('cont/list', {
            AppID: appId,
            CountryCode: country,
            PageSize: PAGE_SIZE,
            PageNumber: pageNumber,
            CheckValue: checkValue(securityKey, [appId, country]),
          }),
      }),
    listInvoices: ({ customerId, country }) =>
      readAllPages({
        path: 'invoice/list',
        rowsField: 'InvoiceDetails',
        securityKey: replyKey,
        decode: decodeInvoice,
        idOf: (invoice) => invoice.invoiceId,
        merge: furtherAlong,
        fetchPage: (pageNumber) =>
          transport('invoice/list', {
            AppID: appId,
            CustomID: customerId,
            CountryCode: country,
            ItemType: ALL_ITEM_TYPES,
            PageNumber: pageNumber,
            CheckValue: checkValue(securityKey, [appId, customerId, country, ALL_ITEM_TYPES, pageNumber]),
          }),
      }),
    verify: async (buyer, invoiceId) => {
      await callAbout('invoice/verify', buyer, invoiceId);
    },
    apply: async (buyer, invoiceId) =>
      asTime((await callAbout('invoice/apply', buyer, invoiceId)).AppliedTime),
    cancelSubscription: async (buyer, invoiceId) => {
      await callAbout('subscription/cancel', buyer, invoiceId);
    },
  };
}
