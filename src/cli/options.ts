// The options that several commands share.
import { UsageError } from '../tooling/error.js';
import type { Signing } from '../tooling/wgt/pack.js';
import { hasSigningVariables, type SigningPlace } from '../tooling/wgt/signer.js';
import { loadSource, type Source } from '../tooling/wgt/source.js';

export const APP_OPTION = { app: { type: 'string' } } as const;

export const APP_HELP = '  --app DIR        Your own built app, in place of the ready-made store';

export function chooseSource({ app }: { app?: string }): Source {
  if (app?.trim() === '') throw new UsageError('--app must name the folder of your built app, such as dist.');
  return loadSource(app);
}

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
