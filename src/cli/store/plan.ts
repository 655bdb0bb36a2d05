import type { AppSettings } from '../../app/settings.js';
import type { SandboxProduct } from '../../sandbox/index.js';
import { settingsError } from '../../settings/error.js';
import type { Project } from '../../settings/project.js';
import type { Settings } from '../../settings/schema.js';
import { requireSecurityKeys } from '../../settings/security-keys.js';
import { madeUpCatalog } from './made-up-catalog.js';

/** All that one store is made from. It holds a key only if the TV is to have it. */
export interface StorePlan {
  settingsFile: string;
  app: AppSettings;
  accountScript?: string;
  /** The images of dynamic titles, by their key in the settings. The server names them, so the app must hold them. */
  titleImages: [key: string, image: string][];
  /** What the sandbox sells, in place of its own demo catalog. */
  catalog?: SandboxProduct[];
}

export function titleImages({ dynamicProducts }: Settings): StorePlan['titleImages'] {
  return Object.entries(dynamicProducts).flatMap(([itemId, { titles }]) =>
    titles.flatMap(({ image }, index): StorePlan['titleImages'] =>
      image ? [[`dynamicProducts.${itemId}.titles.${index}.image`, image]] : [],
    ),
  );
}

function connection(project: Project): Partial<AppSettings['checkout']> {
  const { sandbox, serverUrl, dpiUrl, dynamicProducts } = project.settings;
  if (sandbox) return {};
  if (serverUrl) return { serverUrl };
  if (Object.keys(dynamicProducts).length > 0) {
    throw settingsError(project.file, '"dynamicProducts" needs "serverUrl": only the server can sell them.');
  }
  return { dpiUrl, ...requireSecurityKeys(project) };
}

export function planStore(project: Project): StorePlan {
  const { name, logo, accent, sandbox, accountScript, sandboxCatalog } = project.settings;
  const { appId, products, transport, verifyCheckValues } = project.settings;
  const checkout = { appId, products, transport, verifyCheckValues, ...connection(project) };
  return {
    settingsFile: project.file,
    app: { name, logo, accent, demo: sandbox, checkout },
    accountScript,
    titleImages: titleImages(project.settings),
    catalog: sandbox ? sandboxCatalog : undefined,
  };
}

/** The seller's store on the sandbox, whose accounts stand in for the seller's own sign-in. */
export function planPreview(project: Project): StorePlan {
  const { settings } = project;
  if (settings.sandbox) return planStore(project);
  const sandboxCatalog = settings.sandboxCatalog ?? madeUpCatalog(settings.products);
  return planStore({
    ...project,
    settings: { ...settings, sandbox: true, sandboxCatalog, accountScript: undefined },
  });
}
