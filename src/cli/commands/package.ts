import { parseArgs } from 'node:util';
import { loadProject } from '../../settings/project.js';
import type { Settings } from '../../settings/schema.js';
import { identityOf } from '../wgt/identity.js';
import { chooseSigning, SIGNING_HELP, SIGNING_OPTIONS, type Signing, writePackage } from '../wgt/pack.js';
import { needsPartnerLevel } from '../wgt/permissions.js';
import { HOW_TO_SIGN } from '../wgt/signer.js';

export const help = `Usage: tizen-checkout package [--profile NAME | --sha512]

Writes the store as build/NAME.wgt. With no profile and no certificates, the package is unsigned.

${SIGNING_HELP}`;

function signedHow(signing?: Signing): string {
  if (!signing) return `It is unsigned, so no TV or emulator will install it. ${HOW_TO_SIGN}`;
  if (signing.by === 'profile') return `Tizen Studio signed it with the profile "${signing.profile}".`;
  return `It is signed by author and distributor, with ${signing.hash.replace('sha', 'SHA-')}.`;
}

function remarks(settings: Settings): string[] {
  if (settings.sandbox) return ['It is the demo: it needs no Samsung account, and charges nobody.'];
  return [
    !settings.serverUrl &&
      'It holds your DPI security key, so give the file only to Samsung and your testers.',
    needsPartnerLevel(settings) &&
      "It uses Samsung's sign-in, which needs a partner-level distributor certificate.",
  ].flatMap((remark) => remark || []);
}

export async function run(args: string[]): Promise<void> {
  const { values } = parseArgs({ args, options: SIGNING_OPTIONS });
  const project = loadProject();
  const { settings } = project;
  const signing = chooseSigning(values, project);
  const path = await writePackage(project, signing);
  console.log(
    `Packaged ${settings.name} ${settings.version} (${identityOf(settings).applicationId}) as ${path}`,
  );
  console.log([...remarks(settings), signedHow(signing)].join('\n'));
}
