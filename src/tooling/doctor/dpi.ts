import type { Buyer } from '../../dpi/client.js';
import { DPI_URLS } from '../../dpi/transport.js';
import type { Zone } from '../../dpi/types.js';
import type { Project } from '../../settings/project.js';
import type { Settings } from '../../settings/schema.js';
import { requireSecurityKeys } from '../../settings/security-keys.js';
import { attempt, type Finding, note, type Section, warn } from '../finding.js';
import type { Target } from './probe.js';
import { checkZone } from './zone.js';

export interface DpiQuestion extends Buyer {
  /** The zone that has to work. Faults in the other are warnings. */
  zone: Zone;
  addresses: Record<Zone, string>;
}

const ZONE_NAMES: Record<Zone, string> = { PRD: 'the operating zone', DEV: 'the staging zone' };

/** `dpiUrl` replaces Samsung's address in both zones, as it does on the TV. */
export function dpiAddresses({ dpiUrl }: Settings): Record<Zone, string> {
  return dpiUrl ? { PRD: dpiUrl, DEV: dpiUrl } : DPI_URLS;
}

function targetOf(zone: Zone, project: Project, addresses: Record<Zone, string>): Target {
  const { securityKey, securityKeyDev } = requireSecurityKeys(project);
  const ownKey = zone === 'DEV' ? securityKeyDev : undefined;
  return {
    name: addresses.PRD === addresses.DEV ? 'the DPI at dpiUrl' : ZONE_NAMES[zone],
    url: addresses[zone],
    appId: project.settings.appId,
    key: ownKey ?? securityKey,
    keyName: ownKey ? 'DPI_SECURITY_KEY_DEV' : 'DPI_SECURITY_KEY',
  };
}

function reasonNotToAsk(project: Project): Finding[] {
  const { settings, env } = project;
  if (settings.sandbox) {
    return [note('Nobody was contacted: this is the demo. Remove "sandbox": true to check your own app.')];
  }
  if (settings.serverUrl && !env.DPI_SECURITY_KEY) {
    return [
      note('Not checked: the key is on your server. Run the doctor there, or set DPI_SECURITY_KEY here.'),
    ];
  }
  return attempt(
    () => {
      requireSecurityKeys(project);
      return [];
    },
    (reason) => warn(`Not checked: ${reason}`),
  );
}

const asWarning = (finding: Finding): Finding => (finding.level === 'fail' ? warn(finding.text) : finding);

export async function checkDpi(project: Project, question: DpiQuestion): Promise<Section[]> {
  const reason = reasonNotToAsk(project);
  if (reason.length > 0) return [{ title: 'DPI', findings: reason }];
  const { zone, addresses } = question;
  const chosen = targetOf(zone, project, addresses);
  const other = targetOf(zone === 'PRD' ? 'DEV' : 'PRD', project, addresses);
  const check = async (target: Target, beside: Target): Promise<Section> => ({
    title: `DPI: ${target.name} (${target.url}), with ${target.keyName}`,
    findings: await checkZone(project.settings, target, beside, question),
  });
  if (chosen.url === other.url && chosen.key === other.key) return [await check(chosen, other)];
  const [first, second] = await Promise.all([check(chosen, other), check(other, chosen)]);
  return [first, { ...second, findings: second.findings.map(asWarning) }];
}
