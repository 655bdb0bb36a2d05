import type { AppSettings } from '../../app/settings.js';
import type { SandboxProduct } from '../../sandbox/index.js';
import type { Project } from '../../settings/project.js';
import { requireSecurityKeys } from '../../settings/security-keys.js';
import { madeUpCatalog } from './made-up-catalog.js';

/** All that one store is made from. It holds a key only if the TV is to have it. */
export interface StorePlan {
  settingsFile: string;
  app: AppSettings;
  accountScript?: string;
  /** What the sandbox sells, in place of its own demo catalog. */
  catalog?: SandboxProduct[];
}

function connection(project: Project): Partial<AppSettings['checkout']> {
  const { sandbox, serverUrl, dpiUrl } = project.settings;
  if (sandbox) return {};
  if (serverUrl) return { serverUrl };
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
