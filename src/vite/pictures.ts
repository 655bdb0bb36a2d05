import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { pictureWarnings } from '../tooling/store/file-warnings.js';
import type { NamedFile } from '../tooling/store/named-files.js';
import { type PreparedPictures, preparePictures } from '../tooling/store/pictures/pictures.js';

export interface AppPictures extends Pick<PreparedPictures, 'addresses' | 'files'> {
  warnings: string[];
}

/** Small copies of the pictures that the settings name. Vite ships the originals too, as the app may use them. */
export async function picturesIn(publicDir: string, namedFiles: NamedFile[]): Promise<AppPictures> {
  const named = namedFiles.filter(({ use }) => use === 'picture' || use === 'logo');
  const found = named.filter(({ path }) => publicDir && existsSync(join(publicDir, path)));
  const sources = new Map(found.map(({ path }) => [path, join(publicDir, path)]));
  const missing = named
    .filter(({ path }) => !sources.has(path))
    .map(({ key, path }) => `"${key}" names ${path}, which is not in Vite's public folder.`);
  const { addresses, files } = await preparePictures(found, sources);
  return { addresses, files, warnings: [...missing, ...(await pictureWarnings(found, sources))] };
}
