import type { LanguageSwitch } from './types.js';

const STORAGE_KEY = 'tizen-checkout-sandbox:language';

/** A TV gives its menu language as `navigator.language`. Call before the app starts. */
export function installLanguageSwitch(choices: string[], storage: Storage): LanguageSwitch {
  const stored = storage.getItem(STORAGE_KEY) ?? '';
  const current = choices.includes(stored) ? stored : '';
  if (current) {
    Object.defineProperty(navigator, 'language', { value: current, configurable: true });
    Object.defineProperty(navigator, 'languages', { value: [current], configurable: true });
  }
  return {
    choices,
    current,
    choose(tag): void {
      storage.setItem(STORAGE_KEY, tag);
      location.reload();
    },
  };
}
