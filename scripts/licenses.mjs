import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

const PACKAGE_FOLDER = /^\0?(.*\/node_modules\/(?:@[^/]+\/)?[^/]+)\//;
const CSS_URL = /url\(["']?([^"')]+)/g;

function noticeOf(folder) {
  const { name, version } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const files = readdirSync(folder).filter((file) => /^(licen[cs]e|copying|notice)/i.test(file));
  if (files.length === 0) throw new Error(`${name} is bundled, and has no licence file to ship with it.`);
  const texts = files.sort().map((file) => readFileSync(join(folder, file), 'utf8').trim());
  return [`${name} ${version}`, texts.join('\n\n')];
}

/** A Vite plugin that writes the licence of each package in a bundle, as JSON by name and version. */
export function bundledLicenses(fileName) {
  const inlined = [];
  return {
    name: 'bundled-licenses',
    enforce: 'pre',
    // Vite's own `build.license` sees only modules, and a font that CSS inlines is not one.
    async transform(code, id) {
      if (!id.endsWith('.css')) return;
      for (const [, url] of code.matchAll(CSS_URL)) inlined.push((await this.resolve(url, id))?.id ?? '');
    },
    generateBundle(_options, bundle) {
      const modules = Object.values(bundle).flatMap((file) => file.moduleIds ?? []);
      const folders = [...modules, ...inlined].flatMap(
        (id) => PACKAGE_FOLDER.exec(id.replaceAll('\\', '/'))?.[1] ?? [],
      );
      const notices = Object.fromEntries([...new Set(folders)].map(noticeOf));
      this.emitFile({ type: 'asset', fileName, source: JSON.stringify(notices) });
    },
  };
}
