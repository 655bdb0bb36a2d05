import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { tempDir } from '../../support/temp-dir.js';

export interface FloorPicture {
  tile: string;
  backdrop: string;
}

const STYLE = `
  body { width: 1920px; height: 1080px; margin: 0; overflow: hidden; background: #090b12; color: white; font: 28px/1.35 sans-serif }
  body > *, .item { position: absolute }
  .scene { top: 0; right: 0; width: 1300px; height: 730px; will-change: opacity }
  h1 { top: 200px; left: 96px; width: 900px; height: 320px; margin: 0; font-size: 84px; contain: strict; will-change: opacity }
  .row { top: 620px; left: 96px; will-change: transform; transition: transform .28s cubic-bezier(.2, .7, .2, 1) }
  .item { width: 384px; height: 320px; outline: none; contain: strict; will-change: transform }
  .item * { display: block; white-space: nowrap }
  .item img { width: 384px; height: 216px; border-radius: 16px }
  .marker { top: 610px; left: 86px; width: 392px; height: 224px; border: 6px solid; border-radius: 24px; will-change: transform }`;

/** Right moves on by one. Eight elements take turns, and the large picture and title follow when keys stop. */
const SCRIPT = `
  const [scene, heading, row] = ['.scene', 'h1', '.row'].map((name) => document.querySelector(name));
  const items = [...row.children];
  const itemAt = (place) => items[place % items.length];
  const pictureAt = (place) => pictures[place % pictures.length];
  let focused = 0;
  let timer;
  function assign(place) {
    const item = itemAt(place);
    item.style.transform = 'translateX(' + place * 420 + 'px)';
    item.ariaLabel = 'Film ' + place + ', $4.99';
    item.dataset.itemId = 'item_' + place;
    item.firstChild.src = pictureAt(place).tile;
    item.children[1].firstChild.data = 'Film ' + place;
  }
  function feature() {
    heading.textContent = 'Film ' + focused;
    scene.src = pictureAt(focused).backdrop;
  }
  addEventListener('keydown', (event) => {
    event.preventDefault();
    focused++;
    itemAt(focused).focus({ preventScroll: true });
    row.style.transform = 'translateX(' + focused * -420 + 'px)';
    if (focused > 2) assign(focused + 5);
    clearTimeout(timer);
    timer = setTimeout(feature, 200);
  });
  items.forEach((_, place) => assign(place));
  items[0].focus();
  feature();`;

/** The floor for a key: one gliding rail with artwork, real focus and a hero, in plain script. Returns its address. */
export function buildFloorRail(pictures: FloorPicture[]): string {
  const files = [...new Set(pictures.flatMap(({ tile, backdrop }) => [tile, backdrop]))];
  const names = pictures.map(({ tile, backdrop }) => ({
    tile: `picture-${files.indexOf(tile)}`,
    backdrop: `picture-${files.indexOf(backdrop)}`,
  }));
  const item = '<div class="item" tabindex="-1"><img><b>.</b><span>$4.99</span></div>';
  const dir = tempDir({
    ...Object.fromEntries(files.map((file, index) => [`picture-${index}`, readFileSync(file)])),
    'index.html': `<!doctype html><meta charset="utf-8"><style>${STYLE}</style>
      <img class="scene"><h1></h1><div class="row">${item.repeat(8)}</div><div class="marker"></div>
      <script>const pictures = ${JSON.stringify(names)};${SCRIPT}</script>`,
  });
  return pathToFileURL(join(dir, 'index.html')).href;
}
