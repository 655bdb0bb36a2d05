import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Settings } from '../../settings/schema.js';
import { CommandError } from '../error.js';
import { PACKAGE_ROOT } from '../package-root.js';
import { escapeHtml } from '../store/page.js';
import { identityOf } from './identity.js';
import type { Permissions } from './permissions.js';

const NOT_IN_XML = /[\p{Cs}\uFFFE\uFFFF]/u;

export const accessLine = (origin: string): string =>
  `<access origin="${escapeHtml(origin)}" subdomains="false"/>`;

export const privilegeLine = (name: string): string => `<tizen:privilege name="${escapeHtml(name)}"/>`;

/** Fills the template at the root of this package. */
export function configXml(settings: Settings, { origins, privileges }: Permissions): Buffer {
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
    permissions: [...origins.map(accessLine), ...privileges.map(privilegeLine)].join('\n  '),
  };
  const xml = readFileSync(join(PACKAGE_ROOT, 'config.xml'), 'utf8')
    .replace(/<!--.*?-->\s*/gs, '')
    .replace(/\{\{(\w+)\}\}/g, (mark, key: string) => {
      const value = values[key];
      if (value === undefined) throw new CommandError(`config.xml has ${mark}, which nothing fills.`);
      return value;
    });
  return Buffer.from(xml);
}
