import { button, type Child, element, injectStyles, press } from './dom.js';
import { openLayer } from './layer.js';
import { SHEET_STYLES } from './sheet-styles.js';

interface Choice<Value> {
  label: string;
  value: Value;
  /** A line above the button, which starts a group of lesser choices. */
  heading?: string;
}

interface Sheet<Value> {
  name: 'payment' | 'sign-in' | 'closed';
  notice: string;
  title: string;
  body: Child[];
  /** The first has focus. */
  choices: Choice<Value>[];
  /** What Back chooses. Without it, Back does nothing. */
  back?: { value: Value };
}

function layOut<Value>(sheet: Sheet<Value>, menu: Child[]): HTMLElement {
  const id = `sbx-${sheet.name}`;
  return element(
    'div',
    {
      class: 'sbx-sheet',
      role: 'dialog',
      lang: 'en',
      dir: 'ltr',
      'aria-modal': 'true',
      'aria-labelledby': `${id}-notice ${id}-title`,
      'aria-describedby': `${id}-body`,
      'data-sandbox-sheet': sheet.name,
    },
    element(
      'div',
      { class: 'sbx-card' },
      element('p', { class: 'sbx-notice', id: `${id}-notice` }, sheet.notice),
      element(
        'div',
        { class: 'sbx-columns' },
        element(
          'div',
          { class: 'sbx-summary' },
          element('h2', { id: `${id}-title` }, sheet.title),
          element('div', { id: `${id}-body` }, ...sheet.body),
        ),
        element('div', { class: 'sbx-menu' }, ...menu),
      ),
    ),
  );
}

/** Shows a sheet over the app, holds the remote and the focus, and resolves to the viewer's choice. */
export function showSheet<Value>(sheet: Sheet<Value>): Promise<Value> {
  injectStyles('sbx-sheet-styles', SHEET_STYLES);
  return new Promise((resolve) => {
    const menu: Child[] = [];
    let current = 0;

    const buttons = sheet.choices.map(({ label, value, heading }, index) => {
      const node = button(label, () => close(value));
      node.addEventListener('mousemove', () => select(index));
      menu.push(heading && element('p', {}, heading), node);
      return node;
    });
    const root = layOut(sheet, menu);

    function select(index: number): void {
      current = Math.max(0, Math.min(buttons.length - 1, index));
      buttons.forEach((node, i) => {
        node.classList.toggle('sbx-current', i === current);
      });
      buttons[current]?.focus();
    }

    function close(value: Value): void {
      closeLayer();
      resolve(value);
    }

    const closeLayer = openLayer({
      root,
      refocus: () => select(current),
      onFocus: (target) => select(buttons.indexOf(target)),
      onKey(key) {
        if (key === 'ok') press(buttons[current]);
        else if (key !== 'back') select(current + (key === 'down' || key === 'right' ? 1 : -1));
        else if (sheet.back) close(sheet.back.value);
      },
    });
  });
}
