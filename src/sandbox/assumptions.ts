import { demand, demandOneOf } from './demand.js';

/** What Samsung has not published about DPI and the TV, and the ways to play each. The first is the default. */
export const ASSUMPTION_CHOICES = {
  /** Applying an applied invoice. `succeeds` keeps the time of the first. */
  secondApply: ['succeeds', 'refused', 'restarts-period'],
  /** Verify's `CPResult` for an invoice that is not yet applied. */
  verifyResult: ['success', 'other-words', 'missing'],
  /** Whose item IDs a check value covers, from page 2 on. */
  laterPageCheckValue: ['own-page', 'pages-so-far'],
  /** Whether an empty list has a check value. */
  emptyListSigned: [true, false],
  invoiceOrder: ['oldest-first', 'newest-first', 'shuffled'],
  /** 5 is a type of its own. The others pass for a consumable and a non-consumable. */
  dynamicItemType: [5, 1, 2],
  /** Whether an invoice carries `DynmcProductID`. */
  echoDynamicProductId: [false, true],
  /** Samsung's guide spells the empty history without a full stop, and its sample waits for one. */
  emptyHistoryFullStop: [true, false],
  /** When `showAccountView`, Samsung's sign-in page, calls back. */
  signInCallsBack: ['when-shown', 'when-closed'],
  /** What `isConnectedToGateway` does without a network. */
  gatewayOffline: ['returns-false', 'throws'],
  /** Whether `invoice/list` gives invoices that were bought in another country than the one asked for. */
  invoiceCountries: ['all', 'only-asked'],
  /** What `buyItem` does while the customer has another running plan of the same subscription group. */
  secondPlanInGroup: ['sold', 'refused'],
  /** Whether a refund moves a subscription's `SubsEndTime` back to the time of the refund. */
  refundEndsPlan: [true, false],
  freeTrial: ['once-per-product', 'once-per-group'],
} as const;

type Choices = typeof ASSUMPTION_CHOICES;
export type Assumptions = { -readonly [Name in keyof Choices]: Choices[Name][number] };

export const ASSUMPTION_NAMES = Object.keys(ASSUMPTION_CHOICES) as (keyof Assumptions)[];

export function defaultAssumptions(): Assumptions {
  return Object.assign({}, ...ASSUMPTION_NAMES.map((name) => ({ [name]: ASSUMPTION_CHOICES[name][0] })));
}

export function checkAssumptions(changes: Partial<Assumptions>): void {
  demand(typeof changes === 'object' && changes !== null, 'setAssumptions takes an object.');
  for (const name of Object.keys(changes) as (keyof Assumptions)[]) {
    demandOneOf('setAssumptions', name, ASSUMPTION_NAMES);
    demandOneOf(name, changes[name], ASSUMPTION_CHOICES[name]);
  }
}
