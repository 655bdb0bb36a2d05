import {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { unzipSync, zipSync } from 'fflate';
import { requireTool, type Tool, toolFailure } from '../deploy/tools.js';
import type { StoreFiles } from '../store/files.js';
import { writeFiles } from '../store/write.js';
import { type Hash, SIGNATURES, signWidget } from './signature.js';
import { loadSigner, type SigningPlace } from './signer.js';
import type { Widget } from './widget.js';

function explain(output: string, profile: string): string {
  if (/password/i.test(output)) {
    return `Tizen Studio has a wrong password for the profile "${profile}". Enter it again in its Certificate Manager.`;
  }
  if (/expired/i.test(output)) {
    return `A certificate of the profile "${profile}" has expired. Renew it in Tizen Studio's Certificate Manager.`;
  }
  return `Tizen Studio made no signed package with the profile "${profile}". \`tizen security-profiles list\` shows the profiles that it has.`;
}

/** Given an unknown profile, Tizen Studio reports success and writes an unsigned package. */
function isSigned(wgt: Buffer): boolean {
  const names = Object.values(SIGNATURES).map(({ file }) => file);
  try {
    const found = unzipSync(wgt, { filter: ({ name }) => names.includes(name) });
    return names.every((name) => name in found);
  } catch {
    return false;
  }
}

/** Has Tizen Studio zip and sign the files, and resolves to the package. */
export async function packWithProfile(files: StoreFiles, profile: string, tizen: Tool): Promise<Buffer> {
  const work = mkdtempSync(join(tmpdir(), 'tizen-checkout-'));
  const [app, out] = [join(work, 'app'), join(work, 'out')];
  try {
    writeFiles(files, app);
    mkdirSync(out);
    const output = await tizen(['package', '-t', 'wgt', '-s', profile, '-o', out, '--', app]);
    // It names the file after the app, spaces and all.
    const name = readdirSync(out).find((file) => file.endsWith('.wgt'));
    const wgt = name && output.includes('Package File Location') && readFileSync(join(out, name));
    if (wgt && isSigned(wgt)) return wgt;
    throw toolFailure(explain(output, profile), output);
  } finally {
    rmSync(work, { recursive: true, force: true });
  }
}

export type Signing = { by: 'profile'; profile: string } | { by: 'certificates'; hash: Hash };

const zip = (files: StoreFiles): Uint8Array => zipSync(Object.fromEntries(files));

async function pack(files: StoreFiles, place: SigningPlace, signing?: Signing): Promise<Uint8Array> {
  if (!signing) return zip(files);
  if (signing.by === 'profile')
    return packWithProfile(files, signing.profile, requireTool('tizen', place.env));
  const signers = { author: loadSigner('author', place), distributor: loadSigner('distributor', place) };
  return zip(signWidget(files, signers, signing.hash));
}

/** Writes build/NAME.wgt, and resolves to its path. A failure leaves the earlier package as it was. */
export async function writePackage(widget: Widget, place: SigningPlace, signing?: Signing): Promise<string> {
  const wgt = await pack(widget.files, place, signing);
  const path = resolve('build', widget.fileName);
  mkdirSync('build', { recursive: true });
  const partial = `${path}.${process.pid}.part`;
  writeFileSync(partial, wgt);
  renameSync(partial, path);
  return path;
}
