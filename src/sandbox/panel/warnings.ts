import { element } from '../page/dom.js';
import type { PageSandbox } from '../page/types.js';
import { heading, hint, type Part } from './widgets.js';

const MISSING_API = 'If the app calls a TV API that the sandbox lacks, add a stand-in with a preview script.';

export function warningsPart(sandbox: PageSandbox): Part {
  const warnings = (): string[] => sandbox.warnings?.() ?? [];
  const errors = (): string[] => sandbox.errors?.() ?? [];
  const lines = (texts: string[], tone: string): HTMLElement[] =>
    texts.map((text) => element('p', { class: `sbx-message sbx-${tone}`, role: 'alert' }, text));
  return {
    shows: () => [errors(), warnings()],
    draw() {
      if (errors().length + warnings().length === 0) return [];
      const mayLackApi = sandbox.warnings && errors().some((error) => /undefined|not a function/.test(error));
      return [
        heading('Your app'),
        ...lines(errors(), 'bad'),
        mayLackApi && hint(MISSING_API),
        ...lines(warnings(), 'warning'),
      ];
    },
  };
}
