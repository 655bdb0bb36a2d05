import { createHash } from 'node:crypto';
import type { Settings } from '../../settings/schema.js';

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
