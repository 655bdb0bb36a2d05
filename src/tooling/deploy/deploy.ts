import { CommandError } from '../error.js';
import { type Finding, note } from '../finding.js';
import { type Signing, writePackage } from '../wgt/pack.js';
import { findPermit, HOW_TO_SIGN } from '../wgt/signer.js';
import type { Source } from '../wgt/source.js';
import { makeWidget } from '../wgt/widget.js';
import { connectTv, findEmulator, launchInspected, launchWithSdb, launchWithStudio } from './device.js';
import { type Installation, installWithSdb, installWithStudio } from './install.js';
import { optionalTool, requireTool, type Tool } from './tools.js';

interface DeployOptions {
  /** The TV's. Without one, the running emulator is used. */
  serial?: string;
  signing?: Signing;
  /** Launches under the web inspector. */
  debug?: boolean;
}

/** Installs with the certificates that the variables name. Resolves to Tizen Studio's program, if it took that. */
async function installSigned(
  sdb: Tool,
  installation: Installation,
  source: Source,
): Promise<Tool | undefined> {
  const tizen = optionalTool('tizen', source.env);
  const installer = await installWithSdb(sdb, { ...installation, permit: findPermit(source) }, tizen);
  return installer === 'tizen' ? tizen : undefined;
}

/** Packages, installs and launches. `report` hears of each step as it starts, and of what the checks found. */
export async function deploy(
  source: Source,
  { serial, signing, debug }: DeployOptions,
  report: (findings: Finding[]) => void,
): Promise<void> {
  const say = (text: string): void => report([note(text)]);
  if (!signing) throw new CommandError(`No TV or emulator installs an unsigned package. ${HOW_TO_SIGN}`);
  const sdb = requireTool('sdb', source.env);
  let studio = signing.by === 'profile' ? requireTool('tizen', source.env) : undefined;
  const widget = await makeWidget(source);
  const { name, version, applicationId } = widget;
  if (!serial && !widget.isDemo) {
    say('The emulator is reported to have no billing, so only a demo on the sandbox can sell there.');
  }

  say(`[1/4] Packaging ${name} ${version}`);
  report(widget.findings);
  const wgt = await writePackage(widget, source, signing);
  say(`[2/4] Connecting to ${serial ?? 'the emulator'}`);
  const device = await (serial ? connectTv(sdb, serial) : findEmulator(sdb));
  say(`[3/4] Installing ${wgt} on ${device.name}`);
  if (studio) await installWithStudio(studio, { device, wgt, applicationId });
  else studio = await installSigned(sdb, { device, wgt, applicationId }, source);
  say(`[4/4] Launching ${applicationId}`);
  if (debug) {
    const address = await launchInspected(sdb, device, applicationId);
    say(`The inspector is at http://${address}/. In Chrome, add ${address} at chrome://inspect.`);
  } else if (studio) {
    await launchWithStudio(studio, device, applicationId);
  } else {
    await launchWithSdb(sdb, device, applicationId);
  }
  say(`${name} is running on ${device.name}.`);
}
