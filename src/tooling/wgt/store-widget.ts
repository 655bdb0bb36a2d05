import type { Project } from '../../settings/project.js';
import { checkOrigins, checkSettings } from '../doctor/settings.js';
import { CommandError } from '../error.js';
import { buildStoreFiles } from '../store/files.js';
import { planStore } from '../store/plan.js';
import { configXml } from './config-xml.js';
import { ICON_RULE, isUsableIcon } from './icon.js';
import { identityOf } from './identity.js';
import { checkOtherApp } from './other-app.js';
import { SSO_PARTNER, storePermissions } from './permissions.js';
import type { Widget } from './widget.js';

const RESERVED = /^(config|author-signature|signature\d+)\.xml(\/|$)/i;

/** The ready-made store, made from the settings. */
export async function storeWidget(project: Project): Promise<Widget> {
  const { settings } = project;
  const files = await buildStoreFiles(planStore(project));
  const clash = [...files.keys()].find((path) => RESERVED.test(path));
  if (clash) {
    throw new CommandError(`public/${clash} has the name of one of the package's own files. Remove it.`);
  }
  if (!isUsableIcon(files.get('icon.png'))) throw new CommandError(`public/icon.png must be ${ICON_RULE}.`);
  const permissions = storePermissions(settings, files);
  return {
    ...identityOf(settings),
    files: new Map([['config.xml', configXml(settings, permissions)], ...files]),
    name: settings.name,
    version: settings.version,
    isDemo: settings.sandbox,
    holdsSecurityKey: !settings.sandbox && !settings.serverUrl,
    needsPartnerLevel: permissions.privileges.includes(SSO_PARTNER),
    findings: [
      ...checkOtherApp(process.cwd()),
      ...(await checkSettings(project)),
      ...checkOrigins(permissions.origins, settings),
    ],
  };
}
