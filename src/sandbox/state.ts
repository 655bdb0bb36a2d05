import type { SandboxInvoice, SandboxOptions, SandboxProduct, SandboxStatus } from './types.js';

const STORAGE_KEY = 'tizen-checkout-sandbox';
const FORMAT = 1;

export const DEMO_ACCOUNTS = ['viewer-1', 'viewer-2'] as const;

/** Everything that survives a reload. */
export interface State {
  format: typeof FORMAT;
  status: SandboxStatus;
  invoices: SandboxInvoice[];
  lastInvoiceNumber: number;
  /** Set by `setCatalog`; until then the options' catalog holds, so that edits to it show. */
  catalog?: SandboxProduct[];
}

export function copyOf<Value>(value: Value): Value {
  return JSON.parse(JSON.stringify(value));
}

export function freshState(lastInvoiceNumber = 0): State {
  return {
    format: FORMAT,
    status: {
      account: DEMO_ACCOUNTS[0],
      country: 'US',
      serverType: 0,
      online: true,
      clockOffset: 0,
      nextPayment: null,
    },
    invoices: [],
    lastInvoiceNumber,
  };
}

/** State that cannot be read is only pretend money, so the sandbox starts afresh. */
export function loadState(storage: SandboxOptions['storage']): State {
  try {
    const state: State = JSON.parse(storage?.getItem(STORAGE_KEY) ?? '');
    return state.format === FORMAT && state.status && Array.isArray(state.invoices) ? state : freshState();
  } catch {
    return freshState();
  }
}

export function saveState(storage: SandboxOptions['storage'], state: State): void {
  storage?.setItem(STORAGE_KEY, JSON.stringify(state));
}
