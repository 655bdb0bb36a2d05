import { element, injectStyles } from '../page/dom.js';
import type { LogEntry, Sandbox } from '../types.js';
import { PANEL_STYLES } from './styles.js';
import { heading } from './widgets.js';

const SHOWN = 200;

function row({ at, kind, name, ok, summary, request, response }: LogEntry): HTMLElement {
  const cells = [
    element('time', {}, new Date(at).toISOString().slice(11, 19)),
    element('span', { class: `sbx-kind sbx-${kind}` }, kind),
    element('strong', {}, name),
    element('span', { class: ok ? 'sbx-result' : 'sbx-result sbx-bad' }, summary),
  ];
  if (!request && !response) return element('li', {}, element('div', { class: 'sbx-call' }, ...cells));
  const bodies = element('pre');
  const details = element('details', {}, element('summary', { class: 'sbx-call' }, ...cells), bodies);
  details.addEventListener('toggle', () => {
    bodies.textContent = JSON.stringify({ request, response }, null, 2);
  });
  return element('li', {}, details);
}

/** Draws the live log, newest first. Returns the way to take it out. */
export function mountLog(parent: HTMLElement, sandbox: Sandbox): () => void {
  injectStyles('sbx-panel-styles', PANEL_STYLES);
  const list = element('ol', { 'aria-label': 'Calls', tabindex: '0' });
  const title = heading('Calls', element('span', {}, 'Newest first. Open a call for its request and reply.'));
  const root = element('div', { class: 'sbx-panel sbx-log' }, title, list);

  function add(entry: LogEntry): void {
    list.prepend(row(entry));
    if (list.children.length > SHOWN) list.lastElementChild?.remove();
  }

  sandbox.log.slice(-SHOWN).forEach(add);
  parent.append(root);
  const unsubscribe = sandbox.subscribe(add);
  return () => {
    unsubscribe();
    root.remove();
  };
}
