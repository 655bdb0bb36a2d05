import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { checkConfig } from '../app-check/check-config.js';
import { checkContents, filesWithKey } from '../app-check/check-contents.js';
import { checkCredentials } from '../app-check/check-credentials.js';
import { checkMissingFiles, checkPaths, checkScripts, checkWebapis } from '../app-check/check-loading.js';
import { type AppNeeds, needsOf } from '../app-check/needs.js';
import { localPath } from '../app-check/pages.js';
import { scanApp } from '../app-check/scan.js';
import { checkOrigins, checkSettings } from '../doctor/settings.js';
import { CommandError } from '../error.js';
import { type Finding, note, warn } from '../finding.js';
import { PACKAGE_ROOT } from '../package-root.js';
import type { StoreFiles } from '../store/files.js';
import { type AppFolder, readAppFolder } from './app-files.js';
import { configXml } from './config-xml.js';
import { fileNameOf } from './identity.js';
import { type Manifest, readManifest } from './manifest.js';
import { SSO_PARTNER } from './permissions.js';
import type { AppSource } from './source.js';
import type { Widget } from './widget.js';

const DEMO_ICON = join(PACKAGE_ROOT, 'public/icon.png');

function describeLeftOut({ secrets, skipped }: AppFolder): Finding[] {
  return [
    secrets.length > 0 && warn(`Left out, as certificates or .env files: ${secrets.join(', ')}`),
    skipped.length > 0 && note(`Left out, as no part of an app: ${skipped.join(', ')}`),
  ].flatMap((finding) => finding || []);
}

/** Gives an app that has no config.xml one from the settings, and an icon if it lacks that too. */
function addConfig(files: StoreFiles, { file, settings, appDir }: AppSource, needs: AppNeeds): Finding[] {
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
  const findings = [note(`${appDir} has no config.xml, so one is made from the settings.`)];
  if (!settings.sandbox && icon.equals(readFileSync(DEMO_ICON))) {
    findings.push(warn("The package has the demo's icon. Put your own icon.png in the app, or in public/."));
  }
  return findings;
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
  const added = files.has('config.xml') ? [] : addConfig(files, { ...source, settings }, needs);
  const manifest = readManifest(files.get('config.xml') as Buffer, join(appDir, 'config.xml'));
  requireStartPage(files, manifest, appDir);
  const { name, version, applicationId } = manifest;
  return {
    files,
    name,
    version,
    applicationId,
    fileName: fileNameOf(name, applicationId),
    isDemo: usage.sandbox,
    holdsSecurityKey: !usage.sandbox && filesWithKey(scan, env).length > 0,
    needsPartnerLevel: manifest.privileges.includes(SSO_PARTNER),
    findings: [
      ...added,
      ...describeLeftOut(folder),
      ...checkConfig(manifest, needs, files),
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
