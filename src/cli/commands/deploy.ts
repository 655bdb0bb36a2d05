import { parseArgs } from 'node:util';
import { connectTv, findEmulator, tvSerial } from '../../tooling/deploy/connect.js';
import { optionalTool, requireTool } from '../../tooling/deploy/find-tool.js';
import { type Installation, installWithSdb, installWithStudio } from '../../tooling/deploy/install.js';
import { launchInspected, launchWithSdb, launchWithStudio } from '../../tooling/deploy/launch.js';
import type { Tool } from '../../tooling/deploy/run-tool.js';
import { CommandError, UsageError } from '../../tooling/error.js';
import { printFindings } from '../../tooling/finding.js';
import { makeWidget } from '../../tooling/wgt/make-widget.js';
import { chooseSigning, SIGNING_HELP, SIGNING_OPTIONS, writePackage } from '../../tooling/wgt/pack.js';
import { findPermit, HOW_TO_SIGN } from '../../tooling/wgt/signer.js';
import { APP_HELP, APP_OPTION, loadSource, type Source } from '../../tooling/wgt/source.js';

export const help = `Usage: tizen-checkout deploy (TV_IP | --emulator) [--app DIR] [--debug] [--profile NAME | --sha512]

Packages the store or your own app, then installs and launches it. It needs Samsung's sdb, and for --profile,
Tizen Studio.

  TV_IP            A TV in developer mode
  --emulator       The running emulator
${APP_HELP}
  --debug          Launch under the web inspector, and print its address
${SIGNING_HELP}`;

const OPTIONS = {
  ...APP_OPTION,
  ...SIGNING_OPTIONS,
  emulator: { type: 'boolean' },
  debug: { type: 'boolean' },
} as const;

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

export async function run(args: string[]): Promise<void> {
  const { values, positionals } = parseArgs({ args, allowPositionals: true, options: OPTIONS });
  if (positionals.length !== (values.emulator ? 0 : 1)) {
    throw new UsageError(
      'Name one TV by its IP address, such as 192.168.1.20, or give --emulator (after -- under npm run).',
    );
  }
  const [serial] = positionals.map(tvSerial);
  const source = loadSource(values.app);
  const signing = chooseSigning(values, source);
  if (!signing) throw new CommandError(`No TV or emulator installs an unsigned package. ${HOW_TO_SIGN}`);
  const sdb = requireTool('sdb', source.env);
  let studio = signing.by === 'profile' ? requireTool('tizen', source.env) : undefined;
  const widget = await makeWidget(source);
  const { name, version, applicationId } = widget;
  if (!serial && !widget.isDemo) {
    console.log('The emulator is reported to have no billing, so only a demo on the sandbox can sell there.');
  }

  console.log(`[1/4] Packaging ${name} ${version}`);
  printFindings(widget.findings);
  const wgt = await writePackage(widget, source, signing);
  console.log(`[2/4] Connecting to ${serial ?? 'the emulator'}`);
  const device = await (serial ? connectTv(sdb, serial) : findEmulator(sdb));
  console.log(`[3/4] Installing ${wgt} on ${device.name}`);
  if (studio) await installWithStudio(studio, { device, wgt, applicationId });
  else studio = await installSigned(sdb, { device, wgt, applicationId }, source);
  console.log(`[4/4] Launching ${applicationId}`);
  if (values.debug) {
    const address = await launchInspected(sdb, device, applicationId);
    console.log(`The inspector is at http://${address}/. In Chrome, add ${address} at chrome://inspect.`);
  } else if (studio) {
    await launchWithStudio(studio, device, applicationId);
  } else {
    await launchWithSdb(sdb, device, applicationId);
  }
  console.log(`${name} is running on ${device.name}.`);
}
