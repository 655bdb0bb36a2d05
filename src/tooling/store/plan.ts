import type { AppSettings } from '../../app/settings.js';
import type { SandboxProduct } from '../../sandbox/index.js';
import { settingsError } from '../../settings/error.js';
import { isWebAddress } from '../../settings/fields.js';
import { addressOf } from '../../settings/paths.js';
import type { Project } from '../../settings/project.js';
import type { Settings } from '../../settings/schema.js';
import { requireSecurityKeys } from '../../settings/security-keys.js';
import { previewCatalog } from './made-up-catalog.js';
import { appPath, type NamedFile, namedFiles, productsAndTitles } from './named-files.js';

/** All that one store is made from. It holds a key only if the TV is to have it. */
export interface StorePlan {
  settingsFile: string;
  /** The store's name in one language. */
  title: string;
  app: AppSettings;
  /** Its address inside the app. */
  accountScript?: string;
  /** These include the files of dynamic titles: the server names them, but the app must hold them. */
  namedFiles: NamedFile[];
  /** What the sandbox sells, in place of its own demo catalog. */
  catalog?: SandboxProduct[];
}

/** The web addresses that owners of products and titles are taken to. */
export function openAddresses(settings: Settings): string[] {
  return productsAndTitles(settings).flatMap(([, { open }]) => (open && isWebAddress(open) ? open : []));
}

function connection(project: Project): Partial<AppSettings['checkout']> {
  const { sandbox, serverUrl, serverUrlDev, dpiUrl, dynamicProducts } = project.settings;
  if (sandbox) return {};
  const servers = { serverUrl, serverUrlDev };
  if (serverUrl) return servers;
  if (Object.keys(dynamicProducts).length > 0) {
    throw settingsError(project.file, '"dynamicProducts" needs "serverUrl": only the server can sell them.');
  }
  return { dpiUrl, ...requireSecurityKeys(project) };
}

export function planStore(project: Project): StorePlan {
  const { file, settings } = project;
  const address = (value?: string): string | undefined =>
    value && !isWebAddress(value) ? addressOf(appPath(file, value)) : value;
  const products = Object.fromEntries(
    Object.entries(settings.products).map(([id, product]) => [
      id,
      { ...product, image: address(product.image) },
    ]),
  );
  const { appId, transport, verifyCheckValues, sandbox } = settings;
  // The sandbox's panel chooses its own zone.
  const zone = sandbox ? undefined : settings.zone;
  const checkout = { appId, products, transport, zone, verifyCheckValues, ...connection(project) };
  const { localizedName: name, wordmark, accent, terms, privacy, support, rails, words, balances } = settings;
  const screens = {
    name,
    logo: address(settings.logo),
    wordmark,
    accent,
    theme: settings.theme,
    terms,
    privacy,
    support,
    rails,
    words,
    balances,
  };
  const app = { ...screens, signIn: settings.signIn, demo: sandbox, checkout };
  return {
    settingsFile: file,
    title: settings.name,
    app,
    accountScript: address(settings.accountScript),
    namedFiles: namedFiles(project),
    catalog: sandbox ? settings.sandboxCatalog : undefined,
  };
}

/** The seller's store on the sandbox, whose accounts stand in for the seller's own sign-in. */
export function planPreview(project: Project): StorePlan {
  const { settings } = project;
  const accountScript = settings.sandbox ? settings.accountScript : undefined;
  const sandboxCatalog = previewCatalog(settings);
  return planStore({ ...project, settings: { ...settings, sandbox: true, sandboxCatalog, accountScript } });
}
