import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PACKAGE_ROOT } from '../../../src/tooling/package-root.js';
import { appWidget } from '../../../src/tooling/wgt/widget.js';
import { tempDir } from '../../support/temp-dir.js';
import { sellerProject } from './seller.js';

export const WEBAPIS = '<script src="$WEBAPIS/webapis/webapis.js"></script>';

export const CONFIG = `<?xml version="1.0" encoding="UTF-8"?>
<widget xmlns="http://www.w3.org/ns/widgets" xmlns:tizen="http://tizen.org/ns/widgets" version="2.3.4">
  <tizen:application id="FlixApp123.Flix" package="FlixApp123" required_version="4.0"/>
  <name>Flix Café</name>
  <icon src="icon.png"/>
  <content src="index.html"/>
  <access origin="https://samsungcheckout.com" subdomains="true"/>
  <tizen:privilege name="http://tizen.org/privilege/internet"/>
  <tizen:privilege name="http://developer.samsung.com/privilege/billing"/>
  <tizen:privilege name="http://developer.samsung.com/privilege/productinfo"/>
  <tizen:privilege name="http://developer.samsung.com/privilege/network.public"/>
  <tizen:privilege name="http://developer.samsung.com/privilege/sso.partner"/>
</widget>
`;

/** A built app with nothing wrong in it. A file given as undefined is left out. */
export function appFiles(changes = {}) {
  const files = {
    'config.xml': CONFIG,
    'index.html': `<!doctype html>\n${WEBAPIS}\n<script src="app.js"></script>`,
    'app.js': 'start();',
    'icon.png': Buffer.concat([readFileSync(join(PACKAGE_ROOT, 'public/icon.png')), Buffer.from('own')]),
    ...changes,
  };
  return Object.fromEntries(Object.entries(files).filter(([, content]) => content !== undefined));
}

export const inDist = (files) =>
  Object.fromEntries(Object.entries(files).map(([path, content]) => [`dist/${path}`, content]));

export const widgetIn = (appDir, settings = {}, env = {}) =>
  appWidget({ ...sellerProject(settings, env), appDir });

export const widgetOf = (changes, settings?, env?) => widgetIn(tempDir(appFiles(changes)), settings, env);
