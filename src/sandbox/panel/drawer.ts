import { element, injectStyles, press } from '../page/dom.js';
import { openLayer } from '../page/layer.js';
import { onLongPressUp } from '../page/long-press.js';
import type { RemoteKey } from '../page/remote.js';
import type { PageSandbox } from '../page/types.js';
import { mountControls } from './controls.js';
import { DRAWER_STYLES } from './drawer-styles.js';
import { controlsIn, neighbour, reveal } from './navigation.js';
import { optionList } from './option-list.js';

const LEGEND = 'Arrows move. OK chooses. Back closes.';

interface Drawer {
  label: string;
  content: HTMLElement;
  first?: HTMLElement | null;
  onBack(): void;
}

/** Shows controls at the side of the screen, driven by the remote. Returns the way to close them. */
function openDrawer({ label, content, first, onBack }: Drawer): () => void {
  const box = element('div', { class: 'sbx-scroller' }, content);
  const root = element(
    'div',
    {
      class: 'sbx-drawer',
      role: 'dialog',
      'aria-modal': 'true',
      'aria-label': label,
      lang: 'en',
      dir: 'ltr',
    },
    box,
    element('p', { class: 'sbx-legend' }, LEGEND),
  );
  let currentKey = first?.dataset.key;

  const find = (key?: string): HTMLElement | undefined =>
    controlsIn(content).find(({ dataset }) => dataset.key === key);
  const current = (): HTMLElement | undefined => find(currentKey) ?? controlsIn(content)[0];

  function select(control?: HTMLElement): void {
    if (!control) return;
    currentKey = control.dataset.key;
    control.focus();
    reveal(box, control);
  }

  function openMenu(menu: HTMLSelectElement): void {
    const options = optionList(menu, (value) => {
      close();
      // The panel may have been redrawn meanwhile.
      const live = find(menu.dataset.key) as HTMLSelectElement | undefined;
      if (!live) return;
      live.value = value;
      live.dispatchEvent(new Event('change', { bubbles: true }));
    });
    const close = openDrawer({
      label: menu.getAttribute('aria-label') ?? label,
      content: options,
      first: options.querySelector<HTMLElement>('[aria-pressed=true]'),
      onBack: () => close(),
    });
  }

  function onKey(key: RemoteKey): void {
    const control = current();
    if (key === 'back') onBack();
    else if (key !== 'ok') select(control && neighbour(content, control, key));
    else if (!(control instanceof HTMLSelectElement)) press(control);
    else if (control.length > 0) openMenu(control);
  }

  return openLayer({
    root,
    onKey,
    refocus: () => select(current()),
    onFocus(target) {
      currentKey = target.dataset.key ?? currentKey;
    },
  });
}

/** Lets the remote open the sandbox's controls, and says so on screen. Call before `watchRemote`. */
export function enableDrawer(sandbox: PageSandbox): void {
  let open = false;
  onLongPressUp(() => {
    if (open) return;
    open = true;
    const content = element('div');
    const unmount = mountControls(content, sandbox, () => location.reload());
    const close = openDrawer({
      label: 'Sandbox controls',
      content,
      first: content.querySelector<HTMLElement>('[aria-pressed=true]'),
      onBack() {
        close();
        unmount();
        open = false;
      },
    });
  });

  function showHint(): void {
    injectStyles('sbx-drawer-styles', DRAWER_STYLES);
    const attributes = { class: 'sbx-drawer-hint', role: 'note', lang: 'en', dir: 'ltr' };
    document.body.append(element('p', attributes, 'Hold Up for sandbox controls'));
  }
  if (document.body) showHint();
  else document.addEventListener('DOMContentLoaded', showHint);
}
