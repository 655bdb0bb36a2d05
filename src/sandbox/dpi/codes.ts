import type { BillingCycle, ProductType } from '../../dpi/types.js';
import type { KnownStatus } from '../types.js';

export const SUCCESS = '100000';

export const TYPE_CODES: Record<ProductType, number> = {
  consumable: 1,
  'non-consumable': 2,
  'limited-period': 3,
  subscription: 4,
};

export const CYCLE_CODES: Record<BillingCycle['unit'], string> = { day: 'D', week: 'W', month: 'M' };

export const STATUS_CODES: Record<KnownStatus, string> = {
  active: '00',
  expired: '01',
  'cancelled-by-buyer': '02',
  'payment-failed': '03',
  'cancelled-by-seller': '04',
  'cancelled-by-admin': '05',
};

/** Samsung publishes only 400111. The codes from 990001 are the sandbox's own, and their messages say so. */
const REFUSAL_CODES = {
  appId: '400111',
  request: '990001',
  checkValue: '990002',
  country: '990003',
  invoice: '990004',
  refunded: '990005',
  subscription: '990006',
  applied: '990007',
  injected: '990008',
};

/** Thrown inside a DPI call, and answered as its `CPStatus` and `CPResult`. */
export class Refusal {
  readonly CPStatus: string;
  readonly CPResult: string;

  constructor(reason: keyof typeof REFUSAL_CODES, message: string) {
    this.CPStatus = REFUSAL_CODES[reason];
    this.CPResult = reason === 'appId' ? message : `Sandbox: ${message}`;
  }
}
