import { mkdirSync, renameSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { zipSync } from 'fflate';
import { requireTool } from '../deploy/find-tool.js';
import { UsageError } from '../error.js';
import type { StoreFiles } from '../store/files.js';
import { packWithProfile } from './profile.js';
import { type Hash, signWidget } from './signature.js';
import { hasSigningVariables, loadSigner, type SigningPlace } from './signer.js';
import type { Widget } from './widget.js';

export type Signing = { by: 'profile'; profile: string } | { by: 'certificates'; hash: Hash };

export const SIGNING_OPTIONS = { profile: { type: 'string' }, sha512: { type: 'boolean' } } as const;

export const SIGNING_HELP = `  --profile NAME   Sign with this Tizen Studio profile. Without it, TIZEN_AUTHOR_P12, TIZEN_AUTHOR_PASSWORD,
                   TIZEN_DISTRIBUTOR_P12 and TIZEN_DISTRIBUTOR_PASSWORD name the certificates
  --sha512         With those variables, sign with SHA-512 in place of SHA-256`;

/** How the command line and the environment ask for the package to be signed, if they do. */
export function chooseSigning(
  { profile, sha512 }: { profile?: string; sha512?: boolean },
  place: SigningPlace,
): Signing | undefined {
  if (profile === undefined) {
    return hasSigningVariables(place)
      ? { by: 'certificates', hash: sha512 ? 'sha512' : 'sha256' }
      : undefined;
  }
  if (!/^(?!-)\P{Cc}+$/u.test(profile))
    throw new UsageError("--profile must be a Tizen Studio profile's name.");
  if (sha512) throw new UsageError('--sha512 does not go with --profile: Tizen Studio chooses the hash.');
  return { by: 'profile', profile };
}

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
