import { parseArgs } from 'node:util';
import { type Signing, writePackage } from '../../tooling/wgt/pack.js';
import { HOW_TO_SIGN } from '../../tooling/wgt/signer.js';
import { makeWidget, type Widget } from '../../tooling/wgt/widget.js';
import {
  APP_HELP,
  APP_OPTION,
  chooseSigning,
  chooseSource,
  SIGNING_HELP,
  SIGNING_OPTIONS,
} from '../options.js';
import { printFindings } from '../print.js';

export const help = `Usage: tizen-checkout package [--app DIR] [--profile NAME | --sha512]

Writes the store or your own app as build/NAME.wgt, and warns of what would break on a TV.
With no profile and no certificates, the package is unsigned.

${APP_HELP}
${SIGNING_HELP}`;

function signedHow(signing?: Signing): string {
  if (!signing) return `It is unsigned, so no TV or emulator will install it. ${HOW_TO_SIGN}`;
  if (signing.by === 'profile') return `Tizen Studio signed it with the profile "${signing.profile}".`;
  return `It is signed by author and distributor, with ${signing.hash.replace('sha', 'SHA-')}.`;
}

function remarks({ isDemo, holdsSecurityKey, needsPartnerLevel }: Widget): string[] {
  return [
    isDemo && 'It is the demo: it needs no Samsung account, and charges nobody.',
    holdsSecurityKey && 'It holds your DPI security key, so give the file only to Samsung and your testers.',
    needsPartnerLevel &&
      "It asks for Samsung's sign-in (sso.partner), which needs a partner-level distributor certificate.",
  ].flatMap((remark) => remark || []);
}

export async function run(args: string[]): Promise<void> {
  const { values } = parseArgs({ args, options: { ...APP_OPTION, ...SIGNING_OPTIONS } });
  const source = chooseSource(values);
  const signing = chooseSigning(values, source);
  const widget = await makeWidget(source);
  const path = await writePackage(widget, source, signing);
  const origin = source.appDir ? `from ${source.appDir}` : "with tizen-checkout's ready-made store";
  console.log(`Packaged ${widget.name} ${widget.version} (${widget.applicationId}) as ${path}, ${origin}`);
  console.log([...remarks(widget), signedHow(signing)].join('\n'));
  printFindings(widget.findings);
}
