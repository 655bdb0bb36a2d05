import { randomBytes } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { runInNewContext } from 'node:vm';
import sharp from 'sharp';
import { afterEach, beforeAll, expect, test, vi } from 'vitest';
import { loadProject } from '../../src/settings/project.js';
import { buildStoreFiles } from '../../src/tooling/store/files.js';
import { loadSharp, resize } from '../../src/tooling/store/pictures/resize.js';
import { planStore } from '../../src/tooling/store/plan.js';
import { projectWarnings } from '../../src/tooling/store/warnings.js';
import { buildBundles } from '../support/build-store.js';
import { projectDir } from '../support/demo.js';

vi.mock('../../src/tooling/store/pictures/resize.js', { spy: true });
beforeAll(() => buildBundles('app'));
afterEach(() => vi.resetAllMocks());

const plain = (width, height, background = '#c00', channels: 3 | 4 = 3) =>
  sharp({ create: { width, height, channels, background } });
const photo = () =>
  sharp(randomBytes(2000 * 1500 * 3), { raw: { width: 2000, height: 1500, channels: 3 } })
    .jpeg()
    .toBuffer();

function projectWith(name, content, settings = {}, files = {}) {
  const all = { appId: '1', serverUrl: 'https://example.com', products: { a: { image: name } }, ...settings };
  const cwd = projectDir(all, { 'public/icon.png': 'mine', [`public/${name}`]: content, ...files });
  return loadProject({ cwd, env: {} });
}

/** Finds product a's pictures as a page would: by its address, as a URL. */
async function build(project) {
  const files = await buildStoreFiles(planStore(project));
  const window = {} as Window;
  runInNewContext(String(files.get('settings.js')), { window });
  const { pictures, checkout } = window.CHECKOUT_SETTINGS;
  const { tile, backdrop, whole } = pictures[checkout.products.a.image];
  const load = (address) => files.get(decodeURIComponent(new URL(address, 'file:///').pathname.slice(1)));
  return { files, pictures, whole, tile: load(tile), backdrop: load(backdrop) };
}

async function shapeOf(content) {
  const { format, width, height } = await sharp(content).metadata();
  return `${format} ${width}x${height}`;
}

const SVG = '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 16 9"><path d="M0 0h16v9H0z"/></svg>';

test.each([
  ['photo.jpg', photo, 'jpeg 384x216', 'jpeg 1600x900', false],
  ['poster.jpg', () => plain(2000, 3000).jpeg().toBuffer(), 'jpeg 144x216', 'jpeg 600x900', true],
  ['square.jpg', () => plain(1000, 1000).jpeg().toBuffer(), 'jpeg 216x216', 'jpeg 900x900', true],
  ['clear.png', () => plain(1800, 1200, '#c008', 4).png().toBuffer(), 'webp 324x216', 'webp 1350x900', true],
  ['solid.png', () => plain(1920, 1080, '#c00', 4).png().toBuffer(), 'jpeg 384x216', 'jpeg 1600x900', false],
  ['scan.tiff', () => plain(320, 180).tiff().toBuffer(), 'jpeg 320x180', 'jpeg 320x180', false],
  ['drawing.svg', () => SVG, 'jpeg 384x216', 'jpeg 1600x900', false],
])('%s ships as a tile and a backdrop alone', async (name, make, tile, backdrop, whole) => {
  const project = projectWith(name, await make());
  const built = await build(project);
  expect([await shapeOf(built.tile), await shapeOf(built.backdrop), built.whole]).toEqual([
    tile,
    backdrop,
    whole,
  ]);
  expect(built.files.has(name)).toBe(false);
  expect(await projectWarnings(project)).toEqual([]);
});

test('a photo from a camera on its side is turned upright', async () => {
  // The stored picture's blue left half is the upright one's top.
  const blue = await plain(200, 200, '#00f').png().toBuffer();
  const stored = plain(400, 200).composite([{ input: blue, left: 0, top: 0 }]);
  const built = await build(
    projectWith('a.jpg', await stored.withMetadata({ orientation: 6 }).jpeg().toBuffer()),
  );
  expect([await shapeOf(built.backdrop), built.whole]).toEqual(['jpeg 200x400', true]);
  const topRight = await sharp(built.backdrop)
    .extract({ left: 190, top: 5, width: 1, height: 1 })
    .raw()
    .toBuffer();
  expect(topRight[2]).toBeGreaterThan(200);
});

test('a small WebP gets a JPEG backdrop, which decodes faster, and ships too', async () => {
  const built = await build(projectWith('a.webp', await plain(1280, 720).webp().toBuffer()));
  expect([await shapeOf(built.backdrop), built.files.has('a.webp')]).toEqual(['jpeg 1280x720', true]);
});

test('a small JPEG is its own backdrop, and an animation is left to move', async () => {
  const small = await plain(1280, 720).jpeg().toBuffer();
  expect((await build(projectWith('a.jpg', small))).backdrop).toEqual(small);
  const frames = await Promise.all(['#c00', '#00c'].map((colour) => plain(64, 36, colour).png().toBuffer()));
  const animation = await sharp(frames, { join: { animated: true } })
    .gif()
    .toBuffer();
  expect((await build(projectWith('a.gif', animation))).tile).toEqual(animation);
});

test.each([
  ['is the logo', { logo: 'my art.png' }, {}],
  ['a page names', {}, { 'public/about.html': '<img src="my%20art.png">' }],
])('an original that %s ships too', async (_why, settings, files) => {
  const built = await build(
    projectWith('my art.png', await plain(1920, 1080).png().toBuffer(), settings, files),
  );
  expect(built.files.has('my art.png')).toBe(true);
});

test.each(['No. #1?.jpg', '100%.jpg', 'a%20b.jpg', 'Alien: Earth & 가게 [2].jpg'])(
  'the picture %s loads, with sharp and without, and as a server names it',
  async (name) => {
    const original = await plain(800, 450).jpeg().toBuffer();
    const project = projectWith(name, original, { products: { a: { image: `public/${name}` } } });
    const built = await build(project);
    expect([await shapeOf(built.tile), built.backdrop]).toEqual(['jpeg 384x216', original]);
    expect(built.pictures[`public/${name}`]).toBeDefined();
    vi.mocked(loadSharp).mockResolvedValue(undefined);
    expect((await build(project)).tile).toEqual(original);
  },
);

test('a picture is resized once, and again when it changes', async () => {
  const project = projectWith('a.png', await plain(800, 450).png().toBuffer());
  expect((await build(project)).tile).toEqual((await build(project)).tile);
  expect(resize).toHaveBeenCalledTimes(1);
  writeFileSync(join(dirname(project.file), 'public/a.png'), await plain(450, 900).png().toBuffer());
  expect(await shapeOf((await build(project)).tile)).toBe('jpeg 108x216');
});

test('without sharp, a large picture is copied, and the warning says what to install', async () => {
  vi.mocked(loadSharp).mockResolvedValue(undefined);
  const original = await photo();
  const project = projectWith('a.jpg', original);
  expect((await build(project)).tile.equals(original)).toBe(true);
  expect(await projectWarnings(project)).toEqual([
    expect.stringMatching(/a\.jpg.*npm install --save-dev sharp/),
  ]);
  expect(await projectWarnings(projectWith('a.tiff', await plain(8, 8).tiff().toBuffer()))).toEqual([
    expect.stringContaining('is not a picture that every TV can draw'),
  ]);
});

test('what cannot be drawn is reported, and still builds', async () => {
  const cut = (await plain(800, 450).jpeg().toBuffer()).subarray(0, 900);
  const project = projectWith(
    'a.jpg',
    cut,
    { logo: 'logo.png', products: { a: { image: 'a.jpg' }, b: { image: 'b.psd' } } },
    { 'public/logo.png': SVG, 'public/b.psd': '8BPS' },
  );
  expect((await build(project)).tile).toEqual(cut);
  expect(await projectWarnings(project)).toEqual([
    expect.stringContaining('"logo" names logo.png, which is not a picture'),
    expect.stringContaining('"products.a.image" names a.jpg, which is damaged'),
    expect.stringContaining('"products.b.image" names b.psd, which is not a picture'),
  ]);
});
