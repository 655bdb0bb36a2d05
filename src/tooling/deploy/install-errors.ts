const NO_SPACE = 'The TV has no space left. Remove some apps from it.';
const OTHER_AUTHOR =
  'The installed copy has another author certificate. Sign with that one. Failing that, uninstall the copy, which ' +
  'deletes the purchases that it keeps on the TV.';
const CERTIFICATE = `The TV refused the certificates, and this code does not say why. Check, in this order, that:
  - the distributor certificate is a Samsung one that lists this TV's DUID, and the TV's date is right;
  - for a 2018 TV, its permit (device-profile.xml) lies beside the distributor's .p12 file;
  - any installed app with this ID was signed with the same certificates.`;
const PARTNER =
  'The package asks for a partner privilege, such as sso.partner, and the distributor certificate is a public one. ' +
  'Use a partner-level certificate.';
const UNPARSED =
  'The TV could not parse config.xml. Check your own for mistakes; for one made from the settings, try a plainer "name".';

/** By the code in `failed[…]`, without its spaces. Tizen 4.0 prints the six-digit forms. */
const CAUSES: Record<string, string> = {
  '116': NO_SPACE,
  '118,-4':
    "The TV is older than config.xml's required_version. tizen-checkout needs Tizen 4.0, on TVs from 2018.",
  '118,-11': OTHER_AUTHOR,
  '118011': OTHER_AUTHOR,
  '118,-12': CERTIFICATE,
  '118012': CERTIFICATE,
  '118,-14': PARTNER,
  '118014': PARTNER,
  '118,-19': UNPARSED,
  '118019': UNPARSED,
};

/** The code of a failed install, in what `sdb` or `tizen` printed. */
export function failureCode(output: string): string | undefined {
  if (output.includes('MISMATCHED_PRIVILEGE_LEVEL')) return '118,-14';
  return /failed\s*\[([^\]]*)\]/i.exec(output)?.[1]?.replace(/\s/g, '') || undefined;
}

/** A missing permit is one of the causes of this code. */
export const isCertificateError = (code: string): boolean => CAUSES[code] === CERTIFICATE;

export function explainFailure(code: string | undefined): string {
  if (!code)
    return 'The install failed, and the device gave no code. Check that it is still on and connected.';
  return (
    CAUSES[code] ??
    `The install failed with ${code}, a code whose cause is not known here. Check first that the distributor certificate is a Samsung one that lists this device's DUID.`
  );
}
