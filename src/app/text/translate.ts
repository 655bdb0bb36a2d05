import { english, type StringKey } from './en.js';
import { formatNumber } from './format.js';

export const language = english;

/** The sign of a step along a rail, in screen pixels. */
export const forward = language.direction === 'rtl' ? -1 : 1;

export function t(key: StringKey, values: Record<string, string | number> = {}): string {
  const phrase = language.strings[key];
  const text =
    typeof phrase === 'string' ? phrase : phrase[language.pluralForm(Number(values.count))] || phrase.other;
  return text.replace(/\{(\w+)\}/g, (placeholder, name: string) => {
    const value = values[name] ?? placeholder;
    return typeof value === 'number' ? formatNumber(value) : value;
  });
}
