import { fileURLToPath } from 'node:url';

/** The folder with index.html, public/ and lib/web/. It is two up from src/tooling and from lib/tooling alike. */
export const PACKAGE_ROOT = fileURLToPath(new URL('../..', import.meta.url));
