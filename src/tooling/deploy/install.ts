import { basename, dirname, posix } from 'node:path';
import type { Device } from './device.js';
import { reportsFailure, type Tool, toolFailure } from './tools.js';

const NO_SPACE = 'The TV has no space left. Remove some apps from it.';
const OTHER_AUTHOR =
  'The installed copy has another author certificate. Sign with that one. Failing that, uninstall the copy, which ' +
  'deletes the purchases that it keeps on the TV.';
const CERTIFICATE = `The TV refused the certificates, and this code does not say why. Check, in this order, that:
  - the distributor certificate is a Samsung one that lists this TV's DUID, and the TV's date is right;
  - for a 2018 TV, its permit (device-profile.xml) lies beside the distributor's .p12 file;
  - any installed app with this ID was signed with the same certificates.`;
const PARTNER =
  'The package asks for a partner privilege, such as sso.partner, and the distributor certificate is a public one. ' +
  'Use a partner-level certificate.';
const UNPARSED =
  'The TV could not parse config.xml. Check your own for mistakes; for one made from the settings, try a plainer "name".';

/** By the code in `failed[…]`, without its spaces. Tizen 4.0 prints the six-digit forms. */
const CAUSES: Record<string, string> = {
  '116': NO_SPACE,
  '118,-4':
    "The TV is older than config.xml's required_version. tizen-checkout needs Tizen 4.0, on TVs from 2018.",
  '118,-11': OTHER_AUTHOR,
  '118011': OTHER_AUTHOR,
  '118,-12': CERTIFICATE,
  '118012': CERTIFICATE,
  '118,-14': PARTNER,
  '118014': PARTNER,
  '118,-19': UNPARSED,
  '118019': UNPARSED,
};

/** The code of a failed install, in what `sdb` or `tizen` printed. */
function failureCode(output: string): string | undefined {
  if (output.includes('MISMATCHED_PRIVILEGE_LEVEL')) return '118,-14';
  return /failed\s*\[([^\]]*)\]/i.exec(output)?.[1]?.replace(/\s/g, '') || undefined;
}

/** A missing permit is one of the causes of this code. */
const isCertificateError = (code: string): boolean => CAUSES[code] === CERTIFICATE;

export function explainFailure(code: string | undefined): string {
  if (!code)
    return 'The install failed, and the device gave no code. Check that it is still on and connected.';
  return (
    CAUSES[code] ??
    `The install failed with ${code}, a code whose cause is not known here. Check first that the distributor certificate is a Samsung one that lists this device's DUID.`
  );
}

export interface Installation {
  device: Device;
  /** The package's path. */
  wgt: string;
  applicationId: string;
  /** The distributor's device-profile.xml, which Tizen 4.0 needs. */
  permit?: string;
}

/** Where a TV looks for the permit, and where packages go unless it names another folder. */
const SDK_FOLDER = '/home/owner/share/tmp/sdk_tools';

/** Why an install failed. */
interface Failure {
  output: string;
  explanation: string;
}

function judge(output: string, success: string): Failure | undefined {
  const code = failureCode(output);
  const installed = output.includes(success) && !code && !output.includes('Failed to install');
  return installed ? undefined : { output, explanation: explainFailure(code) };
}

async function trySdb(sdb: Tool, installation: Installation): Promise<Failure | undefined> {
  const { device, wgt, applicationId, permit } = installation;
  const onDevice = (...args: string[]): Promise<string> => sdb(['-s', device.serial, ...args]);
  // The folder's name passes through the TV's shell.
  const folder = /^sdk_toolpath:\s*(\/[\w./-]+)\s*$/m.exec(await onDevice('capability'))?.[1] ?? SDK_FOLDER;
  // Newer TVs need no permit and may refuse it, so only the install's own result counts.
  if (permit) await onDevice('push', permit, `${SDK_FOLDER}/`);
  const output = await onDevice('push', wgt, posix.join(folder, '/'));
  // To go on would install whatever an earlier deploy left there.
  if (reportsFailure(output, [wgt, basename(wgt)])) {
    return {
      output,
      explanation: 'The package could not be copied to the device. Check that it is still on.',
    };
  }
  const pushed = posix.join(folder, basename(wgt));
  return judge(await onDevice('shell', '0', 'vd_appinstall', applicationId, pushed), 'install completed');
}

async function tryStudio(tizen: Tool, { device, wgt }: Installation): Promise<Failure | undefined> {
  // Older TVs need this and newer ones may refuse it, so only the install's own result counts.
  await tizen(['install-permit', '-t', device.name]);
  const output = await tizen(['install', '-n', basename(wgt), '-s', device.serial, '--', dirname(wgt)]);
  return judge(output, 'successfully installed');
}

export async function installWithStudio(tizen: Tool, installation: Installation): Promise<void> {
  const failure = await tryStudio(tizen, installation);
  if (failure) throw toolFailure(failure.explanation, failure.output);
}

/**
 * Installs with `sdb` alone. Where that fails and Tizen Studio is at hand, it gets a turn: it has a permit of its
 * own, and may know a device that `sdb` cannot install on. Resolves to the program that installed.
 */
export async function installWithSdb(
  sdb: Tool,
  installation: Installation,
  tizen?: Tool,
): Promise<'sdb' | 'tizen'> {
  const failure = await trySdb(sdb, installation);
  if (!failure) return 'sdb';
  const code = failureCode(failure.output);
  const studioMayHelp = tizen && (!code || isCertificateError(code));
  const last = studioMayHelp ? await tryStudio(tizen, installation) : failure;
  if (!last) return 'tizen';
  const { explanation, output } = failureCode(last.output) ? last : failure;
  throw toolFailure(explanation, output);
}
