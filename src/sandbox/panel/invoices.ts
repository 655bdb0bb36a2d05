import { limitEnd } from '../orders.js';
import { element } from '../page/dom.js';
import { money } from '../page/words.js';
import type { Sandbox, SandboxInvoice } from '../types.js';
import { action, card, enabled, heading, hint, type Part, row, utcMinute } from './widgets.js';

/** A seeded history can run to thousands. */
const SHOWN = 30;

function statusOf({ refunded, applied, subscription }: SandboxInvoice): [text: string, tone: string] {
  if (refunded) return ['refunded', 'bad'];
  if (!subscription) return applied ? ['applied', 'good'] : ['not applied', 'warning'];
  return [subscription.status.replace(/-/g, ' '), subscription.status === 'active' ? 'good' : 'warning'];
}

function actions(
  sandbox: Sandbox,
  { invoiceId, applied, refunded, subscription }: SandboxInvoice,
): HTMLElement {
  const offer = (label: string, control: (invoiceId: string) => void, usable = true): HTMLElement =>
    enabled(
      usable && !refunded,
      action(label, () => control(invoiceId), `${label} ${invoiceId}`),
    );
  return row(
    offer('Refund', sandbox.refund),
    subscription && offer('Renew', sandbox.renew),
    subscription
      ? offer('Fail renewal', sandbox.failRenewal, subscription.status === 'active')
      : offer('Mark unapplied', sandbox.unapply, applied),
  );
}

function invoiceCard(sandbox: Sandbox, invoice: SandboxInvoice): HTMLElement {
  const end = invoice.subscription?.endsAt ?? limitEnd(invoice);
  const price = money(invoice.price, invoice.currency);
  return card({ 'data-invoice-id': invoice.invoiceId }, invoice.title, statusOf(invoice), [
    hint(end === undefined ? price : `${price} · until ${utcMinute(end)}`),
    hint([invoice.invoiceId, invoice.customerId, invoice.zone].join(' · ')),
    actions(sandbox, invoice),
  ]);
}

export function invoicesPart(sandbox: Sandbox): Part {
  return {
    shows: () => sandbox.invoices().slice(-SHOWN),
    draw() {
      const all = sandbox.invoices();
      const latest = all.slice(-SHOWN).reverse();
      const count = all.length > SHOWN ? `latest ${SHOWN} of ${all.length}` : String(all.length);
      return [
        heading('Invoices', element('span', {}, count)),
        all.length === 0
          ? hint('Buy something in the app, then refund or renew it here.')
          : element('ul', {}, ...latest.map((invoice) => invoiceCard(sandbox, invoice))),
      ];
    },
  };
}
