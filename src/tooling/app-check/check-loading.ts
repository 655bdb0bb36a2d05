import { posix } from 'node:path';
import { type Finding, fail, warn } from '../finding.js';
import { localPath, type Page, type Reference } from './pages.js';
import type { AppScan, Script } from './scan.js';
import { chromiumOf } from './syntax.js';

const WEBAPIS = '$WEBAPIS/webapis/webapis.js';
const USE_PLUGIN = 'With Vite, the plugin tizen-checkout/vite does this.';
const MOST_LISTED = 8;

function listed(lines: string[]): string {
  const distinct = [...new Set(lines)];
  const more = distinct.length - MOST_LISTED;
  return [...distinct.slice(0, MOST_LISTED), ...(more > 0 ? [`and ${more} more`] : [])].join('\n');
}

export function checkWebapis({ files, references }: AppScan, startPage: string): Finding[] {
  // Some apps add the tag from a script, once they know that they are on a Samsung TV.
  const isLoaded =
    references.some(({ address }) => address === WEBAPIS) ||
    [...files].some(([path, content]) => /\.[cm]?js$/i.test(path) && content.includes(WEBAPIS));
  if (isLoaded) return [];
  const tag = `<script src="${WEBAPIS}"></script>`;
  return [fail(`${startPage} does not load Samsung's webapis.js. Add, before your own scripts:\n${tag}`)];
}

function checkModuleTags({ path, scripts }: Page): Finding[] {
  const modules = scripts.filter(({ isModule }) => isModule);
  if (modules.length === 0) return [];
  const problem = `${path} has module scripts, which a TV does not load from a package.`;
  if (scripts.some(({ isFallback }) => isFallback)) {
    return [warn(`${problem} TVs from 2019 on ignore nomodule scripts too, unless your code starts them.`)];
  }
  const tags = modules.map(({ src }) =>
    src ? `<script defer src="${src.replace(/^\/(?!\/)/, './')}"></script>` : '<script>…</script>',
  );
  return [
    fail(
      `${problem} Bundle them as classic scripts (the iife format). ${USE_PLUGIN} Write:\n${listed(tags)}`,
    ),
  ];
}

function checkScript(script: Script, requiredVersion: string): Finding[] {
  const { path, loadedAs, needsModule, syntaxError, newSyntax } = script;
  if (loadedAs && syntaxError) return [fail(`${path} is not valid JavaScript: ${syntaxError}.`)];
  if (loadedAs === 'classic' && needsModule) {
    return [
      fail(`${path} is written as a module. Bundle it as a classic script (the iife format). ${USE_PLUGIN}`),
    ];
  }
  const chromium = chromiumOf(requiredVersion);
  const tooNew = newSyntax.filter((use) => use.chromium > chromium);
  if (tooNew.length === 0) return [];
  const uses = tooNew.map((use) => `line ${use.line}: ${use.name} needs Chromium ${use.chromium}`);
  // A script that no page names may never be loaded.
  return [
    (loadedAs ? fail : warn)(
      `${path} has syntax that is too new for required_version="${requiredVersion}" (Chromium ${chromium}):\n${listed(uses)}\n` +
        `Build the app and its dependencies for that engine. With webpack, also set target: ['web', 'es5']. In Vite's settings:\nbuild: { target: 'chrome${chromium}' }`,
    ),
  ];
}

export function checkScripts({ pages, scripts }: AppScan, requiredVersion: string): Finding[] {
  return [...pages.flatMap(checkModuleTags), ...scripts.flatMap((one) => checkScript(one, requiredVersion))];
}

function relativeForm({ from, address }: Reference): string {
  if (address.startsWith('//')) return `https:${address}`;
  return `${posix.relative(posix.dirname(`/${from}`), '/') || '.'}${address}`;
}

export function checkPaths({ files, references, scripts }: AppScan): Finding[] {
  // In a script, text with a slash is as often a route. It counts as a path where it names a packaged file.
  const inScripts = scripts.flatMap(({ path, absolutePaths }) =>
    absolutePaths
      .filter((address) => files.has(address.slice(1)) && !/\.html?$/i.test(address))
      .map((address) => `${path}: write .${address} for ${address}`),
  );
  const absolute = references
    .filter(({ address }) => address.startsWith('/'))
    .map((reference) => `${reference.from}: write ${relativeForm(reference)} for ${reference.address}`);
  const advice =
    "The app opens from file://, so it must not use absolute paths. In Vite's settings: base: './'";
  const lines = [...absolute, ...inScripts];
  return lines.length > 0 ? [(absolute.length > 0 ? fail : warn)(`${advice}\n${listed(lines)}`)] : [];
}

export function checkMissingFiles({ files, references }: AppScan): Finding[] {
  // A <base> changes what every other address means.
  if (references.some(({ tag, address }) => tag === 'base' && !/^\.?\/?$/.test(address))) return [];
  const missing = references.filter((reference) => {
    const path = localPath(reference);
    return path && (reference.tag === 'script' || reference.tag === 'link') && !files.has(path);
  });
  if (missing.length === 0) return [];
  const lines = missing.map(({ from, address }) => `${from} loads ${address}`);
  return [
    fail(`These files are not in the package. Copy them into the app; capitals count:\n${listed(lines)}`),
  ];
}
