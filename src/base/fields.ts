/** Readers for one field of a reply. Each takes every harmless spelling, and gives undefined for the rest. */

export type Fields = Record<string, unknown>;

export function asFields(value: unknown): Fields | undefined {
  return value && typeof value === 'object' && !Array.isArray(value) ? (value as Fields) : undefined;
}

export function parseFields(json: unknown): Fields | undefined {
  try {
    return asFields(typeof json === 'string' ? JSON.parse(json.trim()) : json);
  } catch {
    return undefined;
  }
}

export function asText(value: unknown): string | undefined {
  // JSON.parse has already rounded a larger number, so it would be somebody else's ID.
  if (typeof value === 'number') return Math.abs(value) <= Number.MAX_SAFE_INTEGER ? `${value}` : undefined;
  return typeof value === 'string' && value.trim() ? value : undefined;
}

function match(value: unknown, pattern: RegExp): RegExpExecArray | null {
  return pattern.exec((asText(value) || '').trim());
}

export function asInteger(value: unknown): number | undefined {
  return match(value, /^-?\d{1,15}(\.0+)?$/) ? Number(value) : undefined;
}

export function asPositive(value: unknown): number | undefined {
  const integer = asInteger(value) || 0;
  return integer > 0 ? integer : undefined;
}

/** A price stays text, so that no arithmetic and no locale ever touches it. */
export function asDecimal(value: unknown): string | undefined {
  return match(value, /^\d+(\.\d+)?$/)?.[0];
}

export function asFlag(value: unknown): boolean | undefined {
  if (typeof value === 'boolean') return value;
  if (match(value, /^(true|y|1)$/i)) return true;
  return match(value, /^(false|n|0)$/i) ? false : undefined;
}

/** Reads `YYYYMMDDHHMMSS`, which is UTC wherever the TV stands. */
export function asTime(value: unknown): number | undefined {
  const parts = match(value, /^(\d{4})(\d\d)(\d\d)(\d\d)(\d\d)(\d\d)$/);
  if (!parts) return undefined;
  const time = Date.parse(`${parts.slice(1, 4).join('-')}T${parts.slice(4).join(':')}Z`);
  // Date.parse turns 30 February into a day in March.
  return new Date(time).getUTCDate() === Number(parts[3]) ? time : undefined;
}

export function asList(value: unknown): unknown[] {
  if (Array.isArray(value)) return value;
  return value === undefined || value === null || value === '' ? [] : [value];
}
