import type { Zone } from '../../dpi/types.js';
import { asWarning, note, type Section, warn } from '../finding.js';
import type { Source } from '../wgt/source.js';
import type { Widget } from '../wgt/widget.js';
import { checkDpi, type DpiQuestion, dpiAddresses } from './dpi.js';
import { checkCertificates, checkPackage, checkTools } from './local.js';
import { checkLogin, checkServer } from './services.js';

export type Question = Pick<DpiQuestion, 'country' | 'customerId'> & { zone?: Zone };

const SELLS_UNCHECKED =
  'Not checked, because the settings have "sandbox": true. But this app holds no sandbox, and sells for real. Remove that setting.';

/** The seller's own servers and login. A demo calls none of them. */
async function* checkServices({ settings }: Source, zone: Zone, widget?: Widget): AsyncGenerator<Section> {
  if (settings?.sandbox) return;
  if (settings?.serverUrl) yield { title: 'Server', findings: await checkServer(settings.serverUrl) };
  if (settings?.serverUrlDev) {
    const findings = await checkServer(settings.serverUrlDev, 'serverUrlDev');
    yield { title: 'Staging server', findings: zone === 'DEV' ? findings : findings.map(asWarning) };
  }
  const login = widget?.usage.signIn ?? settings?.signIn;
  if (login) yield { title: 'Login', findings: await checkLogin(login, widget?.manifest) };
}

/** Runs every check, and gives each section as soon as it is ready. It changes nothing. */
export async function* examine(source: Source, question: Question): AsyncGenerator<Section> {
  const { file, env, settings, appDir } = source;
  const { findings, widget } = await checkPackage(source);
  yield { title: appDir ? 'App' : 'Settings', findings };
  yield { title: 'Certificates', findings: checkCertificates(source, widget?.needsPartnerLevel ?? false) };
  yield { title: 'Tools', findings: checkTools(source) };

  const zone = question.zone ?? settings?.zone ?? 'PRD';
  yield* checkServices(source, zone, widget);
  if (!settings) {
    yield { title: 'DPI', findings: [note(`Not checked: there is no ${file} to give the app ID.`)] };
  } else if (settings.sandbox && widget?.isDemo === false) {
    yield { title: 'DPI', findings: [warn(SELLS_UNCHECKED)] };
  } else {
    yield* await checkDpi({ file, env, settings }, { ...question, zone, addresses: dpiAddresses(settings) });
  }
}
