import { changeStatus } from '../subscriptions.js';
import { stamp } from '../time.js';
import type { SandboxInvoice } from '../types.js';
import type { Call, Reply } from './call.js';
import { Refusal, STATUS_CODES, SUCCESS } from './codes.js';

const DONE = { CPStatus: SUCCESS, CPResult: 'SUCCESS' };

function paidInvoice(call: Call): SandboxInvoice {
  const customerId = call.text('CustomID');
  const invoice = call.state.invoice(call.text('InvoiceID'));
  if (!invoice || invoice.customerId !== customerId || invoice.zone !== call.zone) {
    throw new Refusal('invoice', `this customer has no such invoice in ${call.zone}`);
  }
  if (invoice.refunded) throw new Refusal('refunded', 'the invoice was refunded');
  return invoice;
}

const UNAPPLIED_RESULTS = {
  success: DONE.CPResult,
  'other-words': 'Sandbox: not yet applied',
  missing: undefined,
};

export function verifyInvoice(call: Call): Reply {
  const { applied, invoiceId } = paidInvoice(call);
  const CPResult = applied ? DONE.CPResult : UNAPPLIED_RESULTS[call.state.assumptions.verifyResult];
  return { ...DONE, CPResult, AppID: call.state.appId, InvoiceID: invoiceId };
}

export function applyInvoice(call: Call): Reply {
  const invoice = paidInvoice(call);
  const { secondApply } = call.state.assumptions;
  if (invoice.applied && secondApply === 'refused')
    throw new Refusal('applied', 'the invoice is already applied');
  invoice.applied = true;
  if (invoice.appliedAt === undefined || secondApply === 'restarts-period')
    invoice.appliedAt = call.state.second();
  call.state.save();
  return { ...DONE, AppliedTime: stamp(invoice.appliedAt) };
}

export function cancelSubscription(call: Call): Reply {
  const { invoiceId, subscription } = paidInvoice(call);
  if (subscription?.status !== 'active') {
    throw new Refusal('subscription', 'the invoice is not an active subscription');
  }
  const now = call.state.second();
  changeStatus(subscription, 'cancelled-by-buyer', now);
  call.state.save();
  return {
    ...DONE,
    InvoiceID: invoiceId,
    SubsCancelTime: stamp(now),
    SubsStatus: STATUS_CODES[subscription.status],
  };
}
