import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Settings } from '../../settings/schema.js';
import { CommandError } from '../error.js';
import { PACKAGE_ROOT } from '../package-root.js';
import { escapeHtml } from '../store/page.js';
import type { Permissions } from './permissions.js';

/** What a TV knows the app by. */
export interface Identity {
  packageId: string;
  applicationId: string;
  fileName: string;
}

const LETTERS = 'abcdefghijklmnopqrstuvwxyz';

/**
 * Never change this: a TV takes another ID for another app, which has none of the first one's ledger.
 * The demo has an ID of its own, so that it neither replaces the real store nor shares its storage.
 */
function derivedPackageId({ appId, sandbox }: Settings): string {
  const hash = createHash('sha256').update(`${sandbox ? 'demo' : 'store'}:${appId}`);
  return Array.from(hash.digest().subarray(0, 10), (byte) => LETTERS[byte % LETTERS.length]).join('');
}

/** A space in the file's name breaks the install, and the name passes through the TV's shell. */
function fileStem(name: string): string {
  const words =
    name
      .normalize('NFKD')
      .replace(/\p{M}/gu, '')
      .match(/[a-z\d]+/gi) ?? [];
  const stem = words.join('-').slice(0, 60);
  // Windows keeps these names for devices, whatever the extension.
  return /^(con|prn|aux|nul|com\d|lpt\d)$/i.test(stem) ? `${stem}-app` : stem;
}

export function fileNameOf(name: string, applicationId: string): string {
  return `${fileStem(name) || applicationId.split('.')[1]}.wgt`;
}

export function identityOf(settings: Settings): Identity {
  const packageId = settings.packageId ?? derivedPackageId(settings);
  const applicationId = `${packageId}.${settings.applicationName}`;
  return { packageId, applicationId, fileName: fileNameOf(settings.name, applicationId) };
}

const SMALLEST_SIDE = 117;

export const ICON_RULE = `a PNG of ${SMALLEST_SIDE}×${SMALLEST_SIDE} pixels or more`;

export function isUsableIcon(icon: Buffer = Buffer.alloc(0)): boolean {
  // A PNG opens with its mark, and has its width and height at bytes 16 and 20.
  const isPng = icon.length >= 24 && icon.toString('latin1', 0, 4) === '\x89PNG';
  return isPng && Math.min(icon.readUInt32BE(16), icon.readUInt32BE(20)) >= SMALLEST_SIDE;
}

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
