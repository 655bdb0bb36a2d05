import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { SellerSettings } from '../../sandbox/page/types.js';
import { loadProject, type Project, SETTINGS_FILE } from '../../settings/project.js';
import { CommandError } from '../error.js';
import { PACKAGE_ROOT } from '../package-root.js';
import { withDynamicProducts } from '../store/made-up-catalog.js';
import { planPreview } from '../store/plan.js';

export function loadOwnOrDemo(cwd?: string): Project {
  return loadProject({ cwd, fallback: join(PACKAGE_ROOT, SETTINGS_FILE) });
}

export const hasSettingsFile = (project: Project): boolean => existsSync(project.file);

/** The seller's app gets a server when it is asked for, or when the real app has one. */
export function wantsServer(project: Project, asked: boolean): boolean {
  if (asked && !hasSettingsFile(project)) {
    throw new CommandError(
      `The server takes its products from ${SETTINGS_FILE}, and there is none here. Write one with \`npx tizen-checkout init\`.`,
    );
  }
  return asked || Boolean(project.settings.serverUrl);
}

/** What the sandbox under the seller's own app is told. With a server, the real key stays out of the page. */
export function sellerSettings(project: Project, withServer: boolean): SellerSettings {
  const { env, settings } = project;
  const keys = withServer
    ? {}
    : { securityKey: env.DPI_SECURITY_KEY, securityKeyDev: env.DPI_SECURITY_KEY_DEV };
  if (!hasSettingsFile(project)) return { ...keys, products: {}, withServer };
  const { catalog } = planPreview(project);
  return {
    ...keys,
    appId: settings.appId,
    dpiUrl: settings.dpiUrl,
    products: settings.products,
    catalog: withServer ? withDynamicProducts(catalog, settings.dynamicProducts) : catalog,
    withServer,
  };
}
