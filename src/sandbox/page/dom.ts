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

export function button(
  label: string,
  press: () => void,
  attributes: Record<string, string> = {},
): HTMLElement {
  const node = element('button', { type: 'button', ...attributes }, label);
  node.addEventListener('click', press);
  return node;
}

export function injectStyles(id: string, css: string): void {
  if (!document.getElementById(id)) document.head.append(element('style', { id }, css));
}
