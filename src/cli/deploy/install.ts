import { basename, dirname } from 'node:path';
import type { Device } from './connect.js';
import { type Tool, toolFailure } from './run-tool.js';

/** Causes and cures by the code in `install failed[…]`, without its spaces. */
function knownFailures(applicationId: string, { serial }: Device): Record<string, string> {
  const otherAuthor =
    'The installed copy has another author certificate. Sign with that one, or uninstall the copy, which deletes ' +
    `the purchases that it keeps on the TV: tizen uninstall -p ${applicationId} -s ${serial}`;
  const tooOld = 'The TV is older than the package allows. The store needs Tizen 4.0, on TVs from 2018.';
  return {
    '116': 'The TV has no space left. Remove some apps from it.',
    '118,-4': tooOld,
    '118019': tooOld,
    '118,-11': otherAuthor,
    '118012': otherAuthor,
    '118,-12':
      "The certificate chain is not valid for this TV. Make a Samsung certificate that lists the TV's DUID, in " +
      "Tizen Studio's Certificate Manager, and check the TV's date.",
    '118,-14':
      'The package asks for a partner privilege, and the distributor certificate is a public one. Use a partner-level ' +
      'certificate, or supply your own customer ID with "accountScript", which needs no sso.partner.',
    '118,-19':
      'The TV could not parse config.xml. Undo any change to that template, and try a plainer "name" in the settings.',
  };
}

function explain(output: string, applicationId: string, device: Device): string {
  const printed = /install failed\s*\[([^\]]*)\]/i.exec(output)?.[1]?.replace(/\s/g, '');
  const code = output.includes('MISMATCHED_PRIVILEGE_LEVEL') ? '118,-14' : printed;
  if (!code) {
    return 'The install failed, and the device gave no code. Check that it is still on and connected, and that `tizen version` runs.';
  }
  return (
    knownFailures(applicationId, device)[code] ??
    `The install failed with ${code}, a code whose cause is not known here. Check first that the distributor certificate is a Samsung one that lists this device's DUID.`
  );
}

export async function install(
  tizen: Tool,
  device: Device,
  wgt: string,
  applicationId: string,
): Promise<void> {
  // Older TVs need this and newer ones may refuse it, so the install itself is the judge.
  await tizen(['install-permit', '-t', device.name]);
  const output = await tizen(['install', '-n', basename(wgt), '-s', device.serial, '--', dirname(wgt)]);
  const failed = /install failed|Failed to install/i.test(output);
  if (failed || !output.includes('successfully installed')) {
    throw toolFailure(explain(output, applicationId, device), output);
  }
}
