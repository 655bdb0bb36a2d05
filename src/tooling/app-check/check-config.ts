import { type Finding, fail, warn } from '../finding.js';
import type { StoreFiles } from '../store/files.js';
import { ICON_RULE, isUsableIcon, privilegeLine } from '../wgt/config-xml.js';
import type { Manifest } from '../wgt/manifest.js';
import { SSO_PARTNER } from '../wgt/permissions.js';
import { checkAccess } from './check-access.js';
import type { AppNeeds } from './needs.js';
import { localPath } from './pages.js';
import type { AppScan } from './scan.js';

const VERSION_LIMITS = [255, 255, 65535];

function checkPrivileges(manifest: Manifest, { privileges, usage }: AppNeeds): Finding[] {
  const missing = privileges.filter((name) => !manifest.privileges.includes(name));
  // The code may pass a customerId in a way that cannot be seen without running it.
  const doubtful = usage.ownSignIn ? undefined : SSO_PARTNER;
  const lines = missing.filter((name) => name !== doubtful).map(privilegeLine);
  const findings = lines.length > 0 ? [fail(`config.xml lacks privileges. Add:\n${lines.join('\n')}`)] : [];
  if (doubtful && missing.includes(doubtful)) {
    const advice = "Unless your app gives createCheckout its own customerId, it uses Samsung's sign-in.";
    findings.push(warn(`${advice} Add to config.xml:\n${privilegeLine(doubtful)}`));
  }
  return findings;
}

function checkVersions({ version, requiredVersion }: Manifest): Finding[] {
  const findings: Finding[] = [];
  const numbers = /^\d+\.\d+\.\d+$/.test(version) ? version.split('.').map(Number) : [];
  if (!VERSION_LIMITS.every((limit, index) => (numbers[index] ?? Infinity) <= limit)) {
    findings.push(
      fail(
        'The version in config.xml must be three numbers up to 255.255.65535. On <widget>, set:\nversion="1.0.0"',
      ),
    );
  }
  if (!(Number.parseFloat(requiredVersion) >= 4)) {
    findings.push(
      warn(
        'config.xml admits TVs from before 2018, which tizen-checkout does not support. On <tizen:application>, set:\nrequired_version="4.0"',
      ),
    );
  }
  return findings;
}

function checkIcon({ icon = 'icon.png' }: Manifest, files: StoreFiles): Finding[] {
  const path = localPath({ from: 'config.xml', address: icon }) ?? icon;
  return isUsableIcon(files.get(path)) ? [] : [warn(`The app's icon, ${icon}, must be ${ICON_RULE}.`)];
}

/** Holds a config.xml against what the app needs. */
export function checkConfig(manifest: Manifest, needs: AppNeeds, scan: AppScan): Finding[] {
  return [
    ...checkPrivileges(manifest, needs),
    ...checkAccess(manifest, needs, scan),
    ...checkVersions(manifest),
    ...checkIcon(manifest, scan.files),
  ];
}
