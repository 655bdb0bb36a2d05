import type { Scope } from '../../checkout/ledger/ledger.js';
import { keyOf } from '../database/key.js';

/** `APP/ZONE/CUSTOMER`. Neither an app ID nor a zone holds a slash. */
export function scopeColumn({ appId, zone, customerId }: Scope): string {
  return `${appId}/${zone}/${keyOf(customerId)}`;
}

/** The other way round. Of an ID too long for a key, the column has only a hash. */
export function parseScope(column: string): Scope | undefined {
  const [, appId, zone, key] = /^([^/]+)\/(PRD|DEV)\/(?!\\#)(.*)$/s.exec(column) ?? [];
  return appId ? { appId, zone: zone as Scope['zone'], customerId: JSON.parse(`"${key}"`) } : undefined;
}
