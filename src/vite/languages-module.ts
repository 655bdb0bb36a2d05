import type { Plugin } from 'vite';
import { languageScript } from '../app/files.js';
import { readBundle } from '../tooling/store/files.js';
import { FALLBACK_LANGUAGE, LANGUAGES } from '../ui/text/language.js';

const NAME = 'tizen-checkout/ui/languages/all';
/** Rollup's mark of a module that is no file. */
const ID = `\0${NAME}`;

const FILES = LANGUAGES.filter((tag) => tag !== FALLBACK_LANGUAGE).map((tag) => ({
  tag,
  file: `tizen-checkout/${languageScript(tag)}`,
}));

/** The files are those of the ready-made store, each of which sets `CHECKOUT_LANGUAGE`. */
const CODE = `const page = document.baseURI;

function load(file) {
  return new Promise((resolve, reject) => {
    const script = document.createElement('script');
    script.charset = 'utf-8';
    script.src = new URL(file, page).href;
    script.onload = () => resolve(self.CHECKOUT_LANGUAGE);
    script.onerror = () => reject(new Error(file + ' did not load.'));
    document.head.appendChild(script);
  });
}

export default ${JSON.stringify(FILES)}.map(({ tag, file }) => ({ tag, load: () => load(file) }));
`;

/** A build for a TV is one script, into which `import()` would put every language. This keeps them files. */
export function languagesModule(): Plugin {
  return {
    name: 'tizen-checkout:languages',
    enforce: 'pre',
    apply: (config, { command, isSsrBuild }) => command === 'build' && !isSsrBuild && !config.build?.lib,
    resolveId: (source) => (source === NAME ? ID : undefined),
    load(id) {
      if (id !== ID) return undefined;
      for (const { tag, file } of FILES) {
        this.emitFile({ type: 'asset', fileName: file, source: readBundle(languageScript(tag)) });
      }
      return CODE;
    },
  };
}
