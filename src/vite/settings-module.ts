import type { Plugin, ResolvedConfig } from 'vite';
import { scriptLiteral } from '../cli/store/page.js';
import { planPreview, planStore, type StorePlan } from '../cli/store/plan.js';
import { projectWarnings } from '../cli/store/warnings.js';
import { createSandbox } from '../sandbox/index.js';
import { loadProject, type Project } from '../settings/project.js';
import { projectFolder } from './project-folder.js';

const NAME = 'tizen-checkout/settings';
/** Rollup's mark of a module that is no file. */
const ID = `\0${NAME}`;
/** `createCheckout` needs some key. Samsung refuses this one, and the sandbox does not look at it. */
const PLACEHOLDER_KEY = 'not-set';

const NO_KEY_WARNING =
  'DPI_SECURITY_KEY is not set, so this build can sell only in `npx tizen-checkout preview --app`. ' +
  'For a TV, put the key in .env or set "serverUrl".';

/** Settings that are still on the sandbox need no key. Any others must have one before they are built. */
function planFor(project: Project, { command, logger }: ResolvedConfig): StorePlan {
  const { settings, env } = project;
  const lacksKey = !env.DPI_SECURITY_KEY && !settings.serverUrl;
  if (command === 'build' && !(lacksKey && settings.sandbox)) {
    return planStore({ ...project, settings: { ...settings, sandbox: false } });
  }
  if (command === 'build') logger.warn(NO_KEY_WARNING);
  const standInKey = command === 'build' ? PLACEHOLDER_KEY : createSandbox().securityKey;
  const plan = planPreview(project);
  const connection = settings.serverUrl
    ? { serverUrl: settings.serverUrl }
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
      if (config.command === 'build') this.addWatchFile(project.file);
      for (const warning of await projectWarnings(project, { ownApp: true })) config.logger.warn(warning);
      const { checkout, demo, ...screens } = planFor(project, config).app;
      return [
        `export const checkoutOptions = ${scriptLiteral(checkout)};`,
        `export const screenOptions = ${scriptLiteral(screens)};`,
      ].join('\n');
    },
  };
}
