// `npm run clip`: makes the clip that the demo's films play. It needs ffmpeg with libvpx on the PATH.
// The camera pans over each of the demo's film pictures, and one dissolves into the next. There is no sound.
// It is VP9 in WebM, which Chromium plays even where it is built without H.264.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ROOT } from './process.mjs';

const CLIP = join(ROOT, 'public/demo-player/clip.webm');
const FILMS = ['aurora', 'tides', 'canopy', 'ember', 'orbit'];
const FPS = 24;
const SCENE_SECONDS = 3.25;
const DISSOLVE_SECONDS = 0.5;
const MOST_BYTES = 300_000;

const step = SCENE_SECONDS - DISSOLVE_SECONDS;
const inputs = FILMS.flatMap((film) => ['-i', join(ROOT, `public/art/film_${film}.webp`)]);
// Two whole pixels a frame: the pan does not judder, and costs the encoder almost nothing.
const scenes = FILMS.map(
  (_, i) =>
    `[${i}]scale=1440:810:out_color_matrix=bt709,format=yuv420p,loop=${SCENE_SECONDS * FPS - 1}:1,setpts=N/${FPS}/TB,fps=${FPS},` +
    `crop=1280:720:${i % 2 ? '160-2*n' : '2*n'}:44[scene${i}]`,
);
const dissolves = FILMS.slice(1).map(
  (_, i) =>
    `[${i ? `joined${i}` : 'scene0'}][scene${i + 1}]xfade=duration=${DISSOLVE_SECONDS}:offset=${(i + 1) * step}[joined${i + 1}]`,
);
const ending = `[joined${FILMS.length - 1}]fade=out:st=${FILMS.length * step}:d=${DISSOLVE_SECONDS},format=yuv420p`;
const filters = ['-filter_complex', [...scenes, ...dissolves, ending].join(';')];
const encoding = '-c:v libvpx-vp9 -b:v 145k -g 400 -cpu-used 3 -colorspace bt709 -f webm'.split(' ');

// The first pass only measures, and leaves its log in the working folder.
const cwd = mkdtempSync(join(tmpdir(), 'clip-'));
try {
  for (const [pass, output] of [
    ['1', 'measured.webm'],
    ['2', CLIP],
  ]) {
    const args = ['-v', 'error', '-y', ...inputs, ...filters, ...encoding, '-pass', pass, output];
    execFileSync('ffmpeg', args, { cwd, stdio: 'inherit' });
  }
} finally {
  rmSync(cwd, { recursive: true });
}
const { size } = statSync(CLIP);
if (size >= MOST_BYTES) throw new Error(`The clip has ${size} bytes. Lower its bit rate.`);
console.log(`Wrote ${CLIP} (${size} bytes)`);
