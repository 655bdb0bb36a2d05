export type Child = Node | string | false | undefined;

/** Strings become text nodes, so nothing from a catalog or a log is ever read as markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Record<string, string> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  for (const child of children) if (child) node.append(child);
  return node;
}

const actions = new WeakMap<Element, () => void>();

export function button(
  label: string,
  action: () => void,
  attributes: Record<string, string> = {},
): HTMLElement {
  const node = element('button', { type: 'button', ...attributes }, label);
  actions.set(node, action);
  node.addEventListener('click', action);
  return node;
}

/** Does what a button does with no click event, which the app could hear or cancel. */
export function press(control: Element | null | undefined): void {
  if (control) actions.get(control)?.();
}

/** Tizen's default content policy blocks a `<style>`, but not a sheet that is made by script (Chromium 73). */
export function injectStyles(id: string, css: string): void {
  if (document.getElementById(id)) return;
  const style = document.head.appendChild(element('style', { id }, css));
  if (style.sheet || !document.adoptedStyleSheets) return;
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(css);
  document.adoptedStyleSheets = [...document.adoptedStyleSheets, sheet];
}
