import type { Finding } from '../finding.js';
import type { StoreFiles } from '../store/files.js';

/** An app with its config.xml: all of a package but the signatures. Tizen calls it a widget. */
export interface Widget {
  files: StoreFiles;
  name: string;
  version: string;
  applicationId: string;
  /** The name of its `.wgt`. */
  fileName: string;
  isDemo: boolean;
  holdsSecurityKey: boolean;
  /** It asks for `sso.partner`, and installs only under a partner-level distributor certificate. */
  needsPartnerLevel: boolean;
  /** What the seller should know, or mend, before it goes to a TV. */
  findings: Finding[];
}
