import { DOMParser } from '@xmldom/xmldom';
import { decodeText } from '../app-check/decode.js';
import { CommandError } from '../error.js';

const WIDGETS = 'http://www.w3.org/ns/widgets';
const TIZEN = 'http://tizen.org/ns/widgets';
/** Any one of these puts an app in policy mode. */
const POLICY_ELEMENTS = [
  'content-security-policy',
  'content-security-policy-report-only',
  'allow-navigation',
];
/** Tizen's policy for such an app, if it states none. */
const DEFAULT_POLICY = "default-src *; script-src 'self'; style-src 'self'; object-src 'none'";

/** What a config.xml says. */
export interface Manifest {
  name: string;
  version: string;
  applicationId: string;
  requiredVersion: string;
  startPage: string;
  icon?: string;
  privileges: string[];
  access: { origin: string; subdomains: boolean }[];
  /** Set in policy mode, where a TV goes by this and not by `access`. */
  securityPolicy?: string;
}

const COMMENT_OR_CDATA = /<!--.*?-->|<!\[CDATA\[.*?\]\]>/gs;

/** Mistakes that xmldom forgives, and a TV's parser does not. */
function forgivenMistake(text: string): string | undefined {
  if (/^\s+<\?xml\s/.test(text)) return 'nothing may come before <?xml, not even a blank line';
  if (/&(?!#?\w+;)/.test(text.replace(COMMENT_OR_CDATA, ''))) return 'each & must be written as &amp;';
  if (text.includes('\uFFFD')) return 'it is not in the encoding that it declares; save it as UTF-8';
  return undefined;
}

function parseWidget(text: string, file: string): Element {
  if (!text.trim()) throw new CommandError(`${file} is empty. Delete it to have one made from the settings.`);
  const mistakes: string[] = [];
  const errorHandler = (_level: string, message: unknown): void => {
    const [, what, line] = /\]\s*(.*)(?:\n@.*line:(\d+))?/.exec(String(message)) ?? [];
    mistakes.push(line ? `${what}, near line ${line}` : (what ?? String(message)));
  };
  const parser = new DOMParser({ errorHandler, locator: {} });
  const widget = parser.parseFromString(text, 'text/xml')?.documentElement;
  const mistake = forgivenMistake(text) ?? mistakes[0];
  if (mistake)
    throw new CommandError(
      `${file} is not well-formed XML: ${mistake.replace('unclosed xml attribute', 'a tag is not closed')}.`,
    );
  if (widget?.localName === 'widget' && widget.namespaceURI === WIDGETS && text.includes(TIZEN))
    return widget;
  throw new CommandError(`${file} must hold <widget xmlns="${WIDGETS}" xmlns:tizen="${TIZEN}">.`);
}

const attribute = (element: Element | undefined, name: string): string =>
  element?.getAttribute(name)?.trim() ?? '';

/** The ID is passed to the TV's shell, so nothing but Tizen's own form may pass. */
function applicationIdOf(application: Element | undefined, file: string): string {
  const id = attribute(application, 'id');
  const packageId = /^([A-Za-z\d]{10})\.[A-Za-z\d]{1,52}$/.exec(id)?.[1];
  if (packageId === attribute(application, 'package')) return id;
  throw new CommandError(
    `${file} has no valid application ID. The package is exactly 10 letters or digits, and the ID is the package, ` +
      'a full stop, and 1 to 52 letters or digits:\n' +
      '<tizen:application id="AbCdE12345.MyApp" package="AbCdE12345" required_version="4.0"/>',
  );
}

export function readManifest(bytes: Buffer, file: string): Manifest {
  const widget = parseWidget(decodeText(bytes), file);
  const all = (namespace: string, name: string): Element[] =>
    Array.from(widget.getElementsByTagNameNS(namespace, name));
  const [application] = all(TIZEN, 'application');
  const applicationId = applicationIdOf(application, file);
  const isPolicyMode = POLICY_ELEMENTS.some((element) => all(TIZEN, element).length > 0);
  const names = all(WIDGETS, 'name');
  const name = names.find((element) => !element.hasAttribute('xml:lang')) ?? names[0];
  return {
    name: name?.textContent?.replace(/[\s\p{Cc}]+/gu, ' ').trim() || applicationId,
    version: attribute(widget, 'version'),
    applicationId,
    requiredVersion: attribute(application, 'required_version'),
    startPage: attribute(all(WIDGETS, 'content')[0], 'src') || 'index.html',
    icon: attribute(all(WIDGETS, 'icon')[0], 'src') || undefined,
    privileges: all(TIZEN, 'privilege').map((element) => attribute(element, 'name')),
    access: all(WIDGETS, 'access').map((element) => ({
      origin: attribute(element, 'origin'),
      subdomains: attribute(element, 'subdomains') === 'true',
    })),
    securityPolicy: isPolicyMode
      ? all(TIZEN, 'content-security-policy')[0]?.textContent?.trim() || DEFAULT_POLICY
      : undefined,
  };
}
