import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { ProductSettings } from '../../checkout/ledger/types.js';
import { isWebAddress } from '../../settings/fields.js';
import { pathOf } from '../../settings/paths.js';
import type { Project } from '../../settings/project.js';
import type { Settings } from '../../settings/schema.js';

/** A file in public/ that a setting names. */
export interface NamedFile {
  key: string;
  use: 'picture' | 'logo' | 'script' | 'page';
  /** The setting's value. A server passes this on to the TV. */
  value: string;
  /** Inside the app. */
  path: string;
}

export function publicDirOf(settingsFile: string): string {
  return join(dirname(settingsFile), 'public');
}

/** `public/a.png` means `a.png`, unless public/ has that file in a folder of its own name. */
export function appPath(settingsFile: string, value: string): string {
  return existsSync(join(publicDirOf(settingsFile), value)) ? value : value.replace(/^public\//, '');
}

/** Every product and dynamic title, with its key in the settings. */
export function productsAndTitles({ products, dynamicProducts }: Settings): [key: string, ProductSettings][] {
  return [
    ...Object.entries(products).map(([id, product]): [string, ProductSettings] => [
      `products.${id}`,
      product,
    ]),
    ...Object.entries(dynamicProducts).flatMap(([id, { titles }]) =>
      titles.map((title, index): [string, ProductSettings] => [
        `dynamicProducts.${id}.titles[${index}]`,
        title,
      ]),
    ),
  ];
}

export function namedFiles({ file, settings }: Project): NamedFile[] {
  function named(key: string, use: NamedFile['use'], value?: string): NamedFile[] {
    if (!value || isWebAddress(value)) return [];
    return [{ key, use, value, path: use === 'page' ? pathOf(value) : appPath(file, value) }];
  }
  return [
    ...named('logo', 'logo', settings.logo),
    ...named('accountScript', 'script', settings.accountScript),
    ...productsAndTitles(settings).flatMap(([key, { image, open }]) => [
      ...named(`${key}.image`, 'picture', image),
      ...named(`${key}.open`, 'page', open),
    ]),
  ];
}
