import { expect } from '@playwright/test';
import ts from 'typescript';
import { buildBundles } from '../support/build-store.js';
import { packageFile, test } from './preview-fixture.js';

const APP = ['--app', 'dist'];
const pageWith = (body: string) => ({ 'dist/index.html': `<!doctype html><body>${body}` });

test.beforeAll(() => buildBundles('sandbox', 'preview'));

/** Samsung's typings, as the path of each method and the value of each numbered constant. */
function typedMembers() {
  const text = String(packageFile('node_modules/@types/tizen-tv-webapis/index.d.ts'));
  const { statements } = ts.createSourceFile('index.d.ts', text, ts.ScriptTarget.Latest, true);
  const interfaces = new Map(statements.filter(ts.isInterfaceDeclaration).map((one) => [one.name.text, one]));
  function membersOf(type, path: string) {
    if (ts.isFunctionTypeNode(type)) return [[path, 'function']];
    if (ts.isLiteralTypeNode(type))
      return ts.isNumericLiteral(type.literal) ? [[path, +type.literal.text]] : [];
    const { members } = interfaces.get(type.getText()) ?? type;
    return members.flatMap((member) => membersOf(member.type, `${path}.${member.name.text}`));
  }
  return interfaces
    .get('Webapis')
    .members.filter(({ name }) => name.text !== 'WebAPIException')
    .flatMap(({ name, type }) => membersOf(type, `webapis.${name.text}`));
}

test('an app finds every method and number in Samsung’s typings, and what apps ask of tizen', async ({
  preview,
}) => {
  const { app } = await preview(pageWith(''), ...APP);
  const expected = Object.fromEntries(typedMembers());
  expect(expected).toHaveProperty(['webapis.productinfo.getFirmware'], 'function');
  const found = await app.evaluate((paths) => {
    const read = (path) => path.split('.').reduce((owner, name) => owner?.[name], window);
    return paths.map((path) => [path, typeof read(path) === 'function' ? 'function' : read(path)]);
  }, Object.keys(expected));
  expect(Object.fromEntries(found)).toEqual(expected);

  const answers = await app.evaluate(async () => {
    sandbox.setCountry('DE');
    const property = (name) =>
      new Promise((done) => tizen.systeminfo.getPropertyValue(name, done, ({ name }) => done(name)));
    await new Promise((done) => webapis.widgetdata.write('kept', done));
    return [
      (await property('DISPLAY')).resolutionWidth,
      await property('BATTERY'),
      tizen.systeminfo.getCapability('http://tizen.org/feature/platform.version'),
      tizen.tvinputdevice.getKey('MediaPlayPause').code,
      tizen.application.getCurrentApplication().getRequestedAppControl(),
      webapis.productinfo.getSystemConfig(1),
      await new Promise((done) => webapis.widgetdata.read(done)),
    ];
  });
  expect(answers).toEqual([1920, 'NotSupportedError', '8.0', 10252, null, 'DE', 'kept']);
});

test('a preview script runs after the sandbox and before the app', async ({ preview }) => {
  const files = {
    ...pageWith('<script>document.title = tizen.tvchannel.name</script>'),
    'tv.js': "tizen.tvchannel = { name: webapis.productinfo.getModel() + ' One' };",
  };
  const { app } = await preview(files, ...APP, '--script', 'tv.js');
  expect(await app.title()).toBe('SANDBOX One');
  await expect(preview(files, ...APP, '--script', 'gone.js')).rejects.toThrow(/gone\.js is not a file/);
});

test('AVPlay plays a film in the app’s opening, keeps its states, and reports a stream that it cannot play', async ({
  preview,
  page,
}) => {
  const { app, panel } = await preview(
    {
      ...pageWith(`<main style="position: absolute; inset: 0; background: teal"></main>
        <object type="application/avplayer" style="position: absolute"></object>
        <h1 style="position: absolute; left: 300px; top: 200px; color: white">Controls</h1>
        <script>
          var { avplay } = webapis, heard = new Set();
          var hear = (name) => [name, () => heard.add(name)];
          avplay.setListener(Object.fromEntries(['onbufferingcomplete', 'oncurrentplaytime', 'onstreamcompleted'].map(hear)));
          avplay.open('clip.webm');
          avplay.setDisplayRect(192, 108, 960, 540);
          avplay.prepareAsync(() => avplay.play());
        </script>`),
      'dist/clip.webm': packageFile('public/demo-player/clip.webm'),
    },
    ...APP,
  );
  await expect.poll(() => app.evaluate('avplay.getCurrentTime()')).toBeGreaterThan(0);
  const box = await app.locator('video').evaluate((video) => video.getBoundingClientRect().toJSON());
  expect(box).toMatchObject({ x: 192, y: 108, width: 960, height: 540 });
  await page.screenshot({ path: test.info().outputPath('avplay.png') });
  await expect(app.evaluate("avplay.open('other')")).rejects.toThrow(
    /open cannot be called in the state PLAYING/,
  );

  await app.evaluate(
    'avplay.pause(); new Promise((done) => avplay.seekTo(avplay.getDuration() - 600, done))',
  );
  expect(await app.evaluate('[avplay.getState(), avplay.getDuration() - avplay.getCurrentTime()]')).toEqual([
    'PAUSED',
    600,
  ]);
  await app.evaluate('avplay.play()');
  await expect.poll(() => app.evaluate('heard.size')).toBe(3);

  await app.evaluate("avplay.stop(); avplay.open('missing.mpd?token=secret')");
  await expect(app.locator('video')).toHaveCount(0);
  const failure = await app.evaluate(
    'new Promise((done) => avplay.prepareAsync(null, ({ name }) => done(name)))',
  );
  expect([failure, await app.evaluate('avplay.getState()')]).toEqual(['NotSupportedError', 'IDLE']);
  await expect(panel.getByRole('alert')).toHaveText(/cannot play missing\.mpd\. /);
});

test('the panel shows uncaught errors as text, and gives the focus back after a click', async ({
  preview,
  page,
}) => {
  const { app, panel, press } = await preview(
    pageWith(`<button>First</button><button id="second">Second</button>
      <script src="gone.js"></script>
      <script>second.focus(); Promise.reject(new Error('<b>no</b>')); tizen.filesystem.resolve()</script>`),
    ...APP,
  );
  await expect(panel.getByRole('alert')).toHaveText([
    /gone\.js did not load/,
    /TypeError.*resolve.*\(index\.html:3\)/,
    /in promise.*<b>no<\/b>/,
  ]);
  await expect(panel).toContainText('preview script');
  await page.screenshot({ path: test.info().outputPath('errors.png') });

  const country = panel.getByRole('combobox', { name: 'Country' });
  for (const act of [
    () => press('+1 day'),
    () => panel.getByRole('heading', { name: 'Clock' }).click(),
    () => country.click().then(() => country.selectOption('DE')),
  ]) {
    await act();
    await expect(app.locator('#second')).toBeFocused();
  }
});
