import type { Project } from '../../settings/project.js';
import { locateTool } from '../deploy/find-tool.js';
import { identityOf } from '../wgt/identity.js';
import { accessOrigins, needsPartnerLevel } from '../wgt/permissions.js';
import { dayOf, HOW_TO_SIGN, hasSigningVariables, loadSigner, ROLES, type Role } from '../wgt/signer.js';
import { widgetFiles } from '../wgt/widget.js';
import { attempt, type Finding, note, ok, warn } from './finding.js';

/** Time enough to renew a certificate before a release is due. */
const RENEWAL_MS = 30 * 24 * 60 * 60 * 1000;

function checkOrigin(origin: string): Finding[] {
  if (/\/\/(localhost|127\.[\d.]+|\[::1\])(:|$)/.test(origin)) {
    return [warn(`${origin} is this computer's name for itself, which a TV cannot reach.`)];
  }
  return origin.startsWith('http:') ? [warn(`${origin} is not encrypted. Use https in a release.`)] : [];
}

export function checkSettings(project: Project): Finding[] {
  const { settings, file } = project;
  const packaged = attempt(() => {
    widgetFiles(project);
    return [ok(`${file} makes ${identityOf(settings).applicationId}, version ${settings.version}.`)];
  });
  return [...packaged, ...accessOrigins(settings).flatMap(checkOrigin)];
}

function checkCertificate(role: Role, project: Project): Finding[] {
  const { certificate, issuers } = loadSigner(role, project);
  const subject = `The ${role} certificate`;
  const ends = dayOf(certificate.validTo);
  const endsSoon = Date.parse(certificate.validTo) - Date.now() < RENEWAL_MS;
  const findings = [
    endsSoon ? warn(`${subject} expires on ${ends}. Renew it.`) : ok(`${subject} is valid until ${ends}.`),
  ];
  if (issuers.length === 0) {
    findings.push(warn(`${subject}'s file holds no issuer's certificate, so a TV may refuse the chain.`));
  }
  if (role === 'distributor' && needsPartnerLevel(project.settings) && !/partner/i.test(certificate.issuer)) {
    findings.push(
      warn(
        `${subject} is not partner-level, as inferred from its issuer's name. Samsung's sign-in needs that level; "accountScript" does without.`,
      ),
    );
  }
  return findings;
}

export function checkCertificates(project: Project): Finding[] {
  if (!hasSigningVariables(project)) return [note(`No certificates are set. ${HOW_TO_SIGN}`)];
  return ROLES.flatMap((role) => attempt(() => checkCertificate(role, project)));
}

/** It starts neither program. Only deploy and --profile need them, so a missing one is a warning. */
export function checkTools({ env }: Project): Finding[] {
  return (['sdb', 'tizen'] as const).flatMap((name) =>
    attempt(() => [ok(`${name} is at ${locateTool(name, env)}`)], warn),
  );
}
