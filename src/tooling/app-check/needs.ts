import { isWebAddress } from '../../settings/fields.js';
import type { Settings } from '../../settings/schema.js';
import { type Permissions, permissionsFor, type Usage } from '../wgt/permissions.js';
import { type AppScan, optionValues } from './scan.js';

export interface AppNeeds extends Permissions {
  usage: Usage;
}

/**
 * What a seller's app needs from config.xml. Its code is believed before the settings, which may still be the
 * starter's: an app with no sandbox in it sells for real, whatever `sandbox` says.
 */
export function needsOf(scan: AppScan, settings?: Settings): AppNeeds {
  const addressIn = (option: string): string | undefined =>
    optionValues(scan, option).find((value) => value && isWebAddress(value));
  // Options with a key and no server show that any `serverUrl` elsewhere belongs to another library.
  const callsDpi = scan.scripts.some(({ options }) =>
    options.some((fields) => fields.get('securityKey') && !fields.has('serverUrl')),
  );
  const signIn = scan.scripts.find((script) => script.signIn)?.signIn ?? settings?.signIn;
  const usage: Usage = {
    signIn,
    sandbox: Boolean(settings?.sandbox) && scan.scripts.some(({ holdsSandbox }) => holdsSandbox),
    serverUrl: (callsDpi ? undefined : addressIn('serverUrl')) ?? settings?.serverUrl,
    serverUrlDev: addressIn('serverUrlDev') ?? settings?.serverUrlDev,
    dpiUrl: addressIn('dpiUrl') ?? settings?.dpiUrl,
    transport: optionValues(scan, 'transport').includes('webapis') ? 'webapis' : settings?.transport,
    ownSignIn:
      signIn !== undefined ||
      scan.files.has(settings?.accountScript ?? '') ||
      scan.scripts.some(({ ownSignIn }) => ownSignIn),
    addresses: [
      ...scan.references.map(({ address }) => address),
      ...scan.scripts.flatMap(({ fetched }) => fetched),
    ],
  };
  return { ...permissionsFor(usage, scan.files, settings), usage };
}
