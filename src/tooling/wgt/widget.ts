import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { STORE_FILES } from '../../app/files.js';
import type { Project } from '../../settings/project.js';
import { blocksInlineStyles, describeAccess } from '../app-check/check-access.js';
import { checkConfig } from '../app-check/check-config.js';
import { checkContents, checkCredentials, filesWithKey } from '../app-check/check-contents.js';
import { checkMissingFiles, checkPaths, checkScripts, checkWebapis } from '../app-check/check-loading.js';
import { type AppNeeds, needsOf } from '../app-check/needs.js';
import { localPath } from '../app-check/pages.js';
import type { AppScan } from '../app-check/scan.js';
import { scanApp } from '../app-check/scan.js';
import { CommandError } from '../error.js';
import { type Finding, note, warn } from '../finding.js';
import { PACKAGE_ROOT } from '../package-root.js';
import { STYLE_SHEET } from '../screens-styles.js';
import { buildStoreFiles, readBundle, type StoreFiles } from '../store/files.js';
import { planStore } from '../store/plan.js';
import { type AppFolder, readAppFolder } from './app-files.js';
import { configXml, fileNameOf, ICON_RULE, identityOf, isUsableIcon } from './config-xml.js';
import { type Manifest, readManifest } from './manifest.js';
import { permissionsFor, SSO_PARTNER, type Usage } from './permissions.js';
import { checkPackedSecrets } from './secrets.js';
import { type AppSource, checkOrigins, checkOtherApp, checkSettings, type Source } from './source.js';

/** An app with its config.xml: all of a package but the signatures. Tizen calls it a widget. */
export interface Widget {
  files: StoreFiles;
  manifest: Manifest;
  usage: Usage;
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

const OUR_SCRIPTS = [...STORE_FILES, 'settings.js', 'sandbox.js'];
const RESERVED = /^(config|author-signature|signature\d+)\.xml(\/|$)/i;

/** Only the default ID keeps a demo's storage apart from the real app's. */
function checkDemoId(isDemo: boolean, hasOwnId: boolean): Finding[] {
  if (!isDemo || !hasOwnId) return [];
  return [
    warn(
      "This demo has your own package ID, so on a TV it shares the real app's storage. Pretend purchases stay " +
        "there, and the sandbox's Reset deletes the real ones that the TV keeps. Give the demo another ID.",
    ),
  ];
}

/** The ready-made store, made from the settings. */
export async function storeWidget(project: Project): Promise<Widget> {
  const { settings } = project;
  const files = await buildStoreFiles(planStore(project));
  const clash = [...files.keys()].find((path) => RESERVED.test(path));
  if (clash) {
    throw new CommandError(`public/${clash} has the name of one of the package's own files. Remove it.`);
  }
  if (!isUsableIcon(files.get('icon.png'))) throw new CommandError(`public/icon.png must be ${ICON_RULE}.`);
  // Our own scripts name hosts and the TV's APIs that a store does not use.
  const scan = scanApp(new Map([...files].filter(([path]) => !OUR_SCRIPTS.includes(path))));
  const usage = { ...settings, ownSignIn: Boolean(settings.accountScript ?? settings.signIn), addresses: [] };
  const permissions = permissionsFor(
    usage,
    new Map([...files].filter(([path]) => path !== 'sandbox.js')),
    settings,
  );
  const config = configXml(settings, permissions);
  return {
    ...identityOf(settings),
    files: new Map([['config.xml', config], ...files]),
    manifest: readManifest(config, 'config.xml'),
    usage,
    name: settings.name,
    version: settings.version,
    isDemo: settings.sandbox,
    holdsSecurityKey: !settings.sandbox && !settings.serverUrl,
    needsPartnerLevel: permissions.privileges.includes(SSO_PARTNER),
    findings: [
      ...checkOtherApp(process.cwd()),
      ...checkDemoId(settings.sandbox, Boolean(settings.packageId)),
      ...(await checkSettings(project)),
      ...describeAccess(permissions.origins, scan, settings),
      ...checkOrigins(permissions.origins, settings),
    ],
  };
}

const DEMO_ICON = join(PACKAGE_ROOT, 'public/icon.png');

function describeLeftOut({ secrets, skipped }: AppFolder): Finding[] {
  return [
    secrets.length > 0 && warn(`Left out, as certificates or .env files: ${secrets.join(', ')}`),
    skipped.length > 0 && note(`Left out, as no part of an app: ${skipped.join(', ')}`),
  ].flatMap((finding) => finding || []);
}

/** Gives an app that has no config.xml one from the settings, and an icon if it lacks that too. */
function addConfig(scan: AppScan, { file, settings, appDir }: AppSource, needs: AppNeeds): Finding[] {
  const { files } = scan;
  const misnamed = [...files.keys()].find((path) => path.toLowerCase() === 'config.xml');
  if (misnamed) throw new CommandError(`Rename ${join(appDir, misnamed)} to config.xml. Capitals count.`);
  if (!settings) {
    throw new CommandError(
      `${appDir} has no config.xml, and there is no ${file} to make one from. Write it with \`npx tizen-checkout init\`.`,
    );
  }
  files.set('config.xml', configXml(settings, needs));
  const sellersIcon = join(dirname(file), 'public/icon.png');
  const icon = files.get('icon.png') ?? readFileSync(existsSync(sellersIcon) ? sellersIcon : DEMO_ICON);
  files.set('icon.png', icon);
  const findings = [
    note(`${appDir} has no config.xml, so one is made from the settings.`),
    ...describeAccess(needs.origins, scan, settings),
  ];
  if (!settings.sandbox && icon.equals(readFileSync(DEMO_ICON))) {
    findings.push(warn("The package has the demo's icon. Put your own icon.png in the app, or in public/."));
  }
  return findings;
}

/** Under a content policy, older TVs can style the screens only from a file of the package. */
function addStyleSheet({ files, scripts }: AppScan, manifest: Manifest): Finding[] {
  const path = localPath({ from: manifest.startPage, address: STYLE_SHEET });
  const isNeeded = blocksInlineStyles(manifest) && scripts.some(({ holdsScreens }) => holdsScreens);
  if (!isNeeded || !path || files.has(path)) return [];
  files.set(path, readBundle(STYLE_SHEET));
  return [
    note(
      `config.xml puts the app in policy mode, which blocks inline styles, so the package gets ${path}. ` +
        `If another tool packs the app, copy it from tizen-checkout/${STYLE_SHEET}.`,
    ),
  ];
}

function requireStartPage(files: StoreFiles, { startPage }: Manifest, appDir: string): void {
  const path = localPath({ from: 'config.xml', address: startPage });
  if (path === undefined || files.has(path)) return;
  throw new CommandError(`${appDir} has no ${path} to start from. --app names the folder of your built app.`);
}

/** The seller's own app, checked for what breaks on a TV. Its files are packed as they are. */
export async function appWidget(source: AppSource): Promise<Widget> {
  const { appDir, env } = source;
  const folder = readAppFolder(appDir);
  const { files } = folder;
  const scan = scanApp(files);
  const needs = needsOf(scan, source.settings);
  const { usage } = needs;
  const settings = source.settings && { ...source.settings, sandbox: usage.sandbox };
  const hasConfig = files.has('config.xml');
  const added = hasConfig ? [] : addConfig(scan, { ...source, settings }, needs);
  const manifest = readManifest(files.get('config.xml') as Buffer, join(appDir, 'config.xml'));
  requireStartPage(files, manifest, appDir);
  const { name, version, applicationId } = manifest;
  return {
    files,
    manifest,
    usage,
    name,
    version,
    applicationId,
    fileName: fileNameOf(name, applicationId),
    isDemo: usage.sandbox,
    holdsSecurityKey: !usage.sandbox && filesWithKey(scan, env).length > 0,
    needsPartnerLevel: manifest.privileges.includes(SSO_PARTNER),
    findings: [
      ...added,
      ...checkDemoId(usage.sandbox, hasConfig || Boolean(settings?.packageId)),
      ...addStyleSheet(scan, manifest),
      ...describeLeftOut(folder),
      ...checkConfig(manifest, needs, scan),
      ...(usage.sandbox ? [] : checkWebapis(scan, manifest.startPage)),
      ...checkScripts(scan, manifest.requiredVersion),
      ...checkPaths(scan),
      ...checkMissingFiles(scan),
      ...checkContents(scan, usage, env),
      ...checkCredentials(scan, usage, env, source.settings),
      ...(await checkSettings({ ...source, settings })),
      ...checkOrigins(needs.origins, settings),
    ],
  };
}

export async function makeWidget(source: Source): Promise<Widget> {
  const widget = await (source.appDir === undefined ? storeWidget(source) : appWidget(source));
  return { ...widget, findings: [...widget.findings, ...checkPackedSecrets(widget.files, source.env)] };
}
