import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Project } from '../../settings/project.js';
import type { Settings } from '../../settings/schema.js';
import { CommandError } from '../error.js';
import { PACKAGE_ROOT } from '../package-root.js';
import { type StoreFiles, storeFiles } from '../store/files.js';
import { escapeHtml } from '../store/page.js';
import { planStore } from '../store/plan.js';
import { identityOf } from './identity.js';
import { accessOrigins, privileges } from './permissions.js';

const RESERVED = /^(config|author-signature|signature\d+)\.xml(\/|$)/i;
const NOT_IN_XML = /[\p{Cs}\uFFFE\uFFFF]/u;
const SMALLEST_ICON = 117;

function configXml(settings: Settings, files: StoreFiles): string {
  if (NOT_IN_XML.test(settings.name)) {
    throw new CommandError('"name" holds a broken character, which config.xml cannot carry. Type it again.');
  }
  const { packageId, applicationId } = identityOf(settings);
  const values: Record<string, string> = {
    widgetId: `urn:tizen-checkout:${applicationId}`,
    applicationId,
    packageId,
    version: settings.version,
    name: escapeHtml(settings.name),
    permissions: [
      ...accessOrigins(settings).map(
        (origin) => `<access origin="${escapeHtml(origin)}" subdomains="false"/>`,
      ),
      ...privileges(settings, files).map((name) => `<tizen:privilege name="${name}"/>`),
    ].join('\n  '),
  };
  return readFileSync(join(PACKAGE_ROOT, 'config.xml'), 'utf8')
    .replace(/<!--.*?-->\s*/gs, '')
    .replace(/\{\{(\w+)\}\}/g, (mark, key: string) => {
      const value = values[key];
      if (value === undefined) throw new CommandError(`config.xml has ${mark}, which nothing fills.`);
      return value;
    });
}

function checkIcon(icon: Buffer = Buffer.alloc(0)): void {
  // A PNG opens with its mark, and has its width and height at bytes 16 and 20.
  const isPng = icon.length >= 24 && icon.toString('latin1', 0, 4) === '\x89PNG';
  if (isPng && Math.min(icon.readUInt32BE(16), icon.readUInt32BE(20)) >= SMALLEST_ICON) return;
  throw new CommandError(
    `public/icon.png must be a PNG of ${SMALLEST_ICON}×${SMALLEST_ICON} pixels or more.`,
  );
}

/** The store with its config.xml: all of a package but the signatures. */
export function widgetFiles(project: Project): StoreFiles {
  const files = storeFiles(planStore(project));
  const clash = [...files.keys()].find((path) => RESERVED.test(path));
  if (clash)
    throw new CommandError(`public/${clash} has the name of one of the package's own files. Remove it.`);
  checkIcon(files.get('icon.png'));
  return new Map([['config.xml', Buffer.from(configXml(project.settings, files))], ...files]);
}
