import { basename, dirname, posix } from 'node:path';
import type { Device } from './connect.js';
import { explainFailure, failureCode, isCertificateError } from './install-errors.js';
import { reportsFailure, type Tool, toolFailure } from './run-tool.js';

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
