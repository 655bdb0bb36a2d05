import { checkValue } from '../../dpi/check-value.js';
import type { Zone } from '../../dpi/types.js';
import { MARKETS, type Market } from '../prices.js';
import type { SandboxState } from '../sandbox-state.js';
import { Refusal } from './codes.js';
import type { PlannedFaults } from './planned-faults.js';

export type Fields = Record<string, unknown>;

export interface Reply {
  CPStatus: string;
  CPResult?: string;
  [field: string]: unknown;
}

/** One request to DPI, from a known app in a known country. Reading a bad field throws a Refusal. */
export class Call {
  readonly country: string;
  readonly market: Market;

  constructor(
    readonly state: SandboxState,
    readonly zone: Zone,
    private readonly fields: Fields,
    readonly faults: PlannedFaults,
  ) {
    if (this.text('AppID') !== state.appId) throw new Refusal('appId', 'AppID not correct');
    this.country = this.text('CountryCode');
    const market = MARKETS.get(this.country);
    if (!market) throw new Refusal('country', `${this.country} is not in Samsung's country table`);
    this.market = market;
  }

  text(name: string): string {
    const value = this.fields[name];
    if (typeof value === 'number' || (typeof value === 'string' && value !== '')) return String(value);
    throw new Refusal('request', `${name} is missing`);
  }

  /** A whole number from 1. It is mandatory unless it has a fallback. */
  count(name: string, { fallback, max = Infinity }: { fallback?: number; max?: number } = {}): number {
    if (fallback !== undefined && this.fields[name] === undefined) return fallback;
    const text = this.text(name);
    if (/^[1-9]\d*$/.test(text) && Number(text) <= max) return Number(text);
    throw new Refusal(
      'request',
      `${name} must be a whole number from 1${max < Infinity ? ` to ${max}` : ''}`,
    );
  }

  sign(parts: (string | number)[]): string {
    return checkValue(this.state.keys[this.zone], parts);
  }

  demandCheckValue(names: string[]): void {
    if (this.text('CheckValue') === this.sign(names.map((name) => this.text(name)))) return;
    throw new Refusal('checkValue', `CheckValue is not ${names.join(' + ')} under the ${this.zone} key`);
  }
}
