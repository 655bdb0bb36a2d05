import { element } from '../page/dom.js';
import type { PageSandbox } from '../page/types.js';
import { heading, type Part } from './widgets.js';

export function warningsPart(sandbox: PageSandbox): Part {
  const warnings = (): string[] => sandbox.warnings?.() ?? [];
  return {
    shows: warnings,
    draw() {
      if (warnings().length === 0) return [];
      const lines = warnings().map((text) => element('p', { class: 'sbx-warning', role: 'alert' }, text));
      return [heading('Your app'), ...lines];
    },
  };
}
