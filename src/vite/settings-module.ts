import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Plugin, ResolvedConfig } from 'vite';
import { createSandbox } from '../sandbox/index.js';
import { loadProject, type Project } from '../settings/project.js';
import { PLACEHOLDER_KEY } from '../tooling/app-check/check-contents.js';
import type { NamedFile } from '../tooling/store/named-files.js';
import { scriptLiteral } from '../tooling/store/page.js';
import { type PreparedPictures, preparePictures } from '../tooling/store/pictures/pictures.js';
import { planPreview, planStore, type StorePlan } from '../tooling/store/plan.js';
import { pictureWarnings, projectWarnings } from '../tooling/store/warnings.js';
import { projectFolder } from './project-folder.js';

export interface AppPictures extends Pick<PreparedPictures, 'addresses' | 'files'> {
  warnings: string[];
}

/** Small copies of the pictures that the settings name. Vite ships the originals too, as the app may use them. */
async function picturesIn(publicDir: string, namedFiles: NamedFile[]): Promise<AppPictures> {
  const named = namedFiles.filter(({ use }) => use === 'picture' || use === 'logo');
  const found = named.filter(({ path }) => publicDir && existsSync(join(publicDir, path)));
  const sources = new Map(found.map(({ path }) => [path, join(publicDir, path)]));
  const missing = named
    .filter(({ path }) => !sources.has(path))
    .map(({ key, path }) => `"${key}" names ${path}, which is not in Vite's public folder.`);
  const { addresses, files } = await preparePictures(found, sources);
  return { addresses, files, warnings: [...missing, ...(await pictureWarnings(found, sources))] };
}

const NAME = 'tizen-checkout/settings';
/** Rollup's mark of a module that is no file. */
const ID = `\0${NAME}`;

const NO_KEY_WARNING =
  'DPI_SECURITY_KEY is not set, so this build can sell only in `npx tizen-checkout preview --app`. ' +
  'For a TV, put the key in .env or set "serverUrl".';

/** A build never holds the sandbox, whatever the settings say. */
const asBuilt = (project: Project): Project => ({
  ...project,
  settings: { ...project.settings, sandbox: false },
});

/** Settings that are still on the sandbox need no key. Any others must have one before they are built. */
function planFor(project: Project, { command, logger }: ResolvedConfig): StorePlan {
  const { settings, env } = project;
  const lacksKey = !env.DPI_SECURITY_KEY && !settings.serverUrl;
  if (command === 'build' && !(lacksKey && settings.sandbox)) return planStore(asBuilt(project));
  if (command === 'build') logger.warn(NO_KEY_WARNING);
  const standInKey = command === 'build' ? PLACEHOLDER_KEY : createSandbox().securityKey;
  const plan = planPreview(project);
  const connection = settings.serverUrl
    ? { serverUrl: settings.serverUrl, serverUrlDev: settings.serverUrlDev }
    : { securityKey: env.DPI_SECURITY_KEY ?? standInKey, securityKeyDev: env.DPI_SECURITY_KEY_DEV };
  Object.assign(plan.app.checkout, connection);
  return plan;
}

/** Fills in `tizen-checkout/settings`, so that the app, the sandbox and the other commands read one file. */
export function settingsModule(): Plugin {
  let config: ResolvedConfig;
  return {
    name: 'tizen-checkout:settings',
    enforce: 'pre',
    configResolved(resolved) {
      config = resolved;
    },
    resolveId: (source) => (source === NAME ? ID : undefined),
    async load(id) {
      if (id !== ID) return undefined;
      const project = loadProject({ cwd: projectFolder(config.root) });
      const isBuild = config.command === 'build';
      const warnings = await projectWarnings(isBuild ? asBuilt(project) : project, { ownApp: true });
      const { app, namedFiles } = planFor(project, config);
      const { checkout, demo, signIn, ...screens } = { ...app, signIn: project.settings.signIn };
      if (isBuild) {
        this.addWatchFile(project.file);
        const pictures = await picturesIn(config.publicDir, namedFiles);
        for (const [fileName, source] of pictures.files) this.emitFile({ type: 'asset', fileName, source });
        screens.pictures = pictures.addresses;
        warnings.push(...pictures.warnings);
      }
      for (const warning of warnings) config.logger.warn(warning);
      return [
        `export const checkoutOptions = ${scriptLiteral(checkout)};`,
        `export const accountOptions = ${signIn && scriptLiteral(signIn)};`,
        `export const screenOptions = ${scriptLiteral(screens)};`,
      ].join('\n');
    },
  };
}
