import { type DefaultTreeAdapterTypes as Html, parse } from 'parse5';

/** An address that a page or a style sheet loads. */
export interface Reference {
  /** The file that holds it. */
  from: string;
  address: string;
  tag?: string;
}

export interface ScriptTag {
  src?: string;
  code: string;
  isModule: boolean;
  /** It has `nomodule`: it is for engines that run no module scripts. */
  isFallback: boolean;
  /** The line of the page on which its code starts. */
  line: number;
}

export interface Page {
  path: string;
  scripts: ScriptTag[];
  references: Reference[];
}

const JAVASCRIPT = /^(module|(text|application)\/(x-)?(java|ecma)script)?$/;
const CSS_ADDRESS = /url\(\s*(?:"([^"]*)"|'([^']*)'|([^)\s]*))\s*\)|@import\s*["']([^"']*)/gi;
/** The attributes whose address is fetched. */
const LOADS: Record<string, string[]> = {
  script: ['src'],
  link: ['href'],
  base: ['href'],
  img: ['src'],
  iframe: ['src'],
  video: ['src', 'poster'],
  audio: ['src'],
  source: ['src'],
  track: ['src'],
};

function elementsOf(parent: Html.ParentNode): Html.Element[] {
  return parent.childNodes.flatMap((node) => ('tagName' in node ? [node, ...elementsOf(node)] : []));
}

const attribute = ({ attrs }: Html.Element, name: string): string | undefined =>
  attrs.find((candidate) => candidate.name === name)?.value.trim();

const textOf = ({ childNodes }: Html.Element): string =>
  childNodes.map((node) => ('value' in node ? node.value : '')).join('');

export function styleReferences(from: string, css: string): Reference[] {
  const matches = [...css.replace(/\/\*.*?\*\//gs, '').matchAll(CSS_ADDRESS)];
  return matches.map((match) => ({ from, address: match.slice(1).join('') }));
}

function referencesOf(from: string, element: Html.Element): Reference[] {
  const tag = element.tagName;
  // A TV has no tab to show an icon in, and follows no other kind of link.
  if (tag === 'link' && !/stylesheet/i.test(attribute(element, 'rel') ?? '')) return [];
  return [
    ...(LOADS[tag] ?? []).map((name) => ({ from, tag, address: attribute(element, name) ?? '' })),
    ...styleReferences(from, tag === 'style' ? textOf(element) : (attribute(element, 'style') ?? '')),
  ].filter(({ address }) => address);
}

function scriptOf(element: Html.Element): ScriptTag[] {
  const type = attribute(element, 'type')?.toLowerCase() ?? '';
  if (element.tagName !== 'script' || !JAVASCRIPT.test(type)) return [];
  return [
    {
      src: attribute(element, 'src'),
      code: textOf(element),
      isModule: type === 'module',
      isFallback: attribute(element, 'nomodule') !== undefined,
      line: element.sourceCodeLocation?.startTag?.endLine ?? 1,
    },
  ];
}

export function readPage(path: string, html: string): Page {
  const elements = elementsOf(parse(html, { sourceCodeLocationInfo: true }));
  return {
    path,
    scripts: elements.flatMap(scriptOf),
    references: elements.flatMap((element) => referencesOf(path, element)),
  };
}

/** The packaged file that an address names, or undefined where it points elsewhere. */
export function localPath({ from, address }: Reference): string | undefined {
  if (/^([a-z][\w+.-]*:|\/\/|#|\$)/i.test(address)) return undefined;
  const base = `file:///${from.split('/').map(encodeURIComponent).join('/')}`;
  try {
    return decodeURIComponent(new URL(address, base).pathname).slice(1);
  } catch {
    return address;
  }
}
