import { type Assumptions, defaultAssumptions } from './assumptions.js';
import type { WaitingFault } from './faults.js';
import type { SavedLogin, SigningKey } from './login/types.js';
import { DEFAULT_LISTING_DELAY_MS } from './outcomes.js';
import type {
  SandboxInvoice,
  SandboxOptions,
  SandboxProduct,
  SandboxStatus,
  SavedWebPlan,
  WebFault,
} from './types.js';

const STORAGE_KEY = 'tizen-checkout-sandbox';
const FORMAT = 2;

export const DEMO_ACCOUNTS = ['viewer-1', 'viewer-2'] as const;

/** Everything that survives a reload. */
export interface SavedState {
  format: typeof FORMAT;
  status: SandboxStatus;
  faults: WaitingFault[];
  assumptions: Assumptions;
  invoices: SandboxInvoice[];
  lastInvoiceNumber: number;
  login: SavedLogin;
  signingKey?: SigningKey;
  web: { plans: SavedWebPlan[]; fault: WebFault | null };
  /** Set by `setCatalog`; until then the options' catalog holds, so that edits to it show. */
  catalog?: SandboxProduct[];
}

export function copyOf<Value>(value: Value): Value {
  return JSON.parse(JSON.stringify(value));
}

export function freshState(lastInvoiceNumber = 0): SavedState {
  return {
    format: FORMAT,
    status: {
      account: DEMO_ACCOUNTS[0],
      country: 'US',
      serverType: 0,
      online: true,
      clockOffset: 0,
      tvClockError: 0,
      storage: 'working',
      renewalDelay: 0,
      renewalDelayAnnounced: true,
      nextPayment: null,
      listingDelay: DEFAULT_LISTING_DELAY_MS,
    },
    faults: [],
    assumptions: defaultAssumptions(),
    invoices: [],
    lastInvoiceNumber,
    login: { codes: [], devices: [], fault: null },
    web: { plans: [], fault: null },
  };
}

/** State that cannot be read is only pretend money, so the sandbox starts afresh. */
export function loadState(storage: SandboxOptions['storage']): SavedState {
  try {
    const state: SavedState = JSON.parse(storage?.getItem(STORAGE_KEY) ?? '');
    // JSON writes Infinity as null.
    for (const fault of state.faults) fault.times ??= Infinity;
    const fresh = freshState();
    if (state.format !== FORMAT || !state.status || !Array.isArray(state.invoices)) return fresh;
    // What an earlier version did not know gets its default.
    const status = { ...fresh.status, ...state.status };
    return { ...fresh, ...state, status, assumptions: { ...fresh.assumptions, ...state.assumptions } };
  } catch {
    return freshState();
  }
}

export function saveState(storage: SandboxOptions['storage'], state: SavedState): void {
  storage?.setItem(STORAGE_KEY, JSON.stringify(state));
}
