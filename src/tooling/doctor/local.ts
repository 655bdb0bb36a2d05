import { findTool, locateTool } from '../deploy/tools.js';
import { asFinding, attempt, type Finding, note, ok, warn } from '../finding.js';
import {
  dayOf,
  HOW_TO_SIGN,
  hasSigningVariables,
  loadSigner,
  ROLES,
  type Role,
  type SigningPlace,
} from '../wgt/signer.js';
import type { Source } from '../wgt/source.js';
import { checkSettings } from '../wgt/source.js';
import type { Widget } from '../wgt/widget.js';
import { makeWidget } from '../wgt/widget.js';

/** Time enough to renew a certificate before a release is due. */
const RENEWAL_MS = 30 * 24 * 60 * 60 * 1000;

/** Makes the package in memory, and reports what `package` would. */
export async function checkPackage(source: Source): Promise<{ findings: Finding[]; widget?: Widget }> {
  try {
    const widget = await makeWidget(source);
    const made = ok(
      `${source.appDir ?? source.file} makes ${widget.applicationId}, version ${widget.version}.`,
    );
    return { findings: [made, ...widget.findings], widget };
  } catch (error) {
    return { findings: [asFinding(error), ...(await checkSettings(source))] };
  }
}

function checkCertificate(role: Role, place: SigningPlace, needsPartnerLevel: boolean): Finding[] {
  const { certificate, issuers } = loadSigner(role, place);
  const subject = `The ${role} certificate`;
  const ends = dayOf(certificate.validTo);
  const endsSoon = Date.parse(certificate.validTo) - Date.now() < RENEWAL_MS;
  const findings = [
    endsSoon ? warn(`${subject} expires on ${ends}. Renew it.`) : ok(`${subject} is valid until ${ends}.`),
  ];
  if (issuers.length === 0) {
    findings.push(warn(`${subject}'s file holds no issuer's certificate, so a TV may refuse the chain.`));
  }
  if (role === 'distributor' && needsPartnerLevel && !/partner/i.test(certificate.issuer)) {
    findings.push(
      warn(
        `${subject} is not partner-level, as inferred from its issuer's name. The package asks for sso.partner, which needs that level.`,
      ),
    );
  }
  return findings;
}

export function checkCertificates(place: SigningPlace, needsPartnerLevel: boolean): Finding[] {
  if (!hasSigningVariables(place)) return [note(`No certificates are set. ${HOW_TO_SIGN}`)];
  return ROLES.flatMap((role) => attempt(() => checkCertificate(role, place, needsPartnerLevel)));
}

/** It starts neither program. Only deploy needs `sdb`, so its absence is a warning. */
export function checkTools({ env }: Source): Finding[] {
  const tizen = findTool('tizen', env);
  return [
    ...attempt(() => [ok(`sdb is at ${locateTool('sdb', env)}`)], warn),
    tizen
      ? ok(`tizen is at ${tizen}`)
      : note("Tizen Studio's tizen is not installed. Only --profile needs it."),
  ];
}
