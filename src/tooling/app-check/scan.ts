import { getLineInfo, type Program, parse } from 'acorn';
import { describe } from '../../base/error.js';
import { isWebAddress } from '../../settings/fields.js';
import { holdsScreens } from '../screens-styles.js';
import type { StoreFiles } from '../store/files.js';
import { type CodeFacts, readCodeFacts } from './code-facts.js';
import { decodeText } from './decode.js';
import { localPath, type Page, type Reference, readPage, styleReferences } from './pages.js';
import { findNewSyntax, type NewSyntax } from './syntax.js';

export interface Script extends CodeFacts {
  /** Its file, or the page that it is written in. */
  path: string;
  /** How a page loads it, if one does. Other scripts may be loaded by code, or never. */
  loadedAs?: 'classic' | 'module';
  /** It parses only as a module. */
  needsModule: boolean;
  syntaxError?: string;
  newSyntax: (NewSyntax & { line: number })[];
  holdsSandbox: boolean;
  holdsScreens: boolean;
}

/** All that the checks know of an app. None of its code is run. */
export interface AppScan {
  files: StoreFiles;
  pages: Page[];
  scripts: Script[];
  references: Reference[];
  /** The web addresses in its code and its data files, whatever they are for. */
  addresses: string[];
}

/** The sandbox's default key and the name of its storage, which no minifier changes. */
const SANDBOX_TEXT = /["'`](sandbox-security-key|tizen-checkout-sandbox)["'`]/;

/** Where an app may keep its catalog, or its streams' addresses. */
const DATA_FILE = /\.(json|xml|m3u8?|mpd|ya?ml|csv)$/i;
/** JSON may escape its slashes. */
const ADDRESS = /https?:\\?\/\\?\/[\w.:-]+/gi;

function parseScript(code: string): { program: Program; syntaxError?: string } {
  try {
    return { program: parse(code, { ecmaVersion: 'latest' }) };
  } catch (error) {
    try {
      return { program: parse(code, { ecmaVersion: 'latest', sourceType: 'module' }) };
    } catch {
      return { program: parse('', { ecmaVersion: 'latest' }), syntaxError: describe(error) };
    }
  }
}

function readScript(path: string, code: string, loadedAs: Script['loadedAs']): Script {
  const { program, syntaxError } = parseScript(code);
  return {
    ...readCodeFacts(program),
    path,
    loadedAs,
    needsModule: program.sourceType === 'module',
    syntaxError,
    newSyntax: findNewSyntax(program, code).map((use) => ({
      ...use,
      line: getLineInfo(code, use.offset).line,
    })),
    holdsSandbox: SANDBOX_TEXT.test(code),
    holdsScreens: holdsScreens(code),
  };
}

export function scanApp(files: StoreFiles): AppScan {
  const textsOf = (isWanted: (path: string) => boolean): [path: string, text: string][] =>
    [...files].filter(([path]) => isWanted(path)).map(([path, bytes]) => [path, decodeText(bytes)]);
  const pages = textsOf((path) => /\.x?html?$/i.test(path)).map(([path, html]) => readPage(path, html));
  const scripts: Script[] = [];
  const loaded = new Map<string | undefined, Script['loadedAs']>();
  for (const page of pages) {
    for (const { src, code, isModule, line } of page.scripts) {
      const loadedAs = isModule ? 'module' : 'classic';
      if (src) loaded.set(localPath({ from: page.path, address: src }), loadedAs);
      // The blank lines make its line numbers those of the page.
      else scripts.push(readScript(page.path, '\n'.repeat(line - 1) + code, loadedAs));
    }
  }
  for (const [path, code] of textsOf((name) => loaded.has(name) || /\.[cm]?js$/i.test(name))) {
    scripts.push(readScript(path, code, loaded.get(path)));
  }
  const references = [
    ...pages.flatMap((page) => page.references),
    ...textsOf((path) => /\.css$/i.test(path)).flatMap(([path, css]) => styleReferences(path, css)),
  ];
  const addresses = [
    ...scripts.flatMap((script) => script.addresses),
    ...references.map(({ address }) => address),
    ...textsOf((path) => DATA_FILE.test(path)).flatMap(([, text]) => text.match(ADDRESS) ?? []),
  ]
    .map((address) => address.replaceAll('\\', ''))
    .filter((address) => isWebAddress(address) && /\.\w+$/.test(new URL(address).hostname));
  return { files, pages, scripts, references, addresses };
}

/** The values that the app's code gives to one of `createCheckout`'s options. A computed one is undefined. */
export function optionValues({ scripts }: AppScan, name: string): (string | undefined)[] {
  return scripts.flatMap(({ options }) => options.filter((set) => set.has(name)).map((set) => set.get(name)));
}
