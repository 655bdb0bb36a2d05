import regular from '@fontsource/figtree/files/figtree-latin-400-normal.woff2?inline';
import semibold from '@fontsource/figtree/files/figtree-latin-600-normal.woff2?inline';
import extrabold from '@fontsource/figtree/files/figtree-latin-800-normal.woff2?inline';

/** The name that the style sheet asks for. No app has a font of its own by this name. */
const FAMILY = 'Tizen Checkout Figtree';

let faces: FontFace[] | undefined;

/** Made from bytes, a font is ready at once, and the first frame has it. */
function faceOf(dataUrl: string, weight: string): FontFace {
  const text = atob(dataUrl.slice(dataUrl.indexOf(',') + 1));
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return new FontFace(FAMILY, bytes, { weight });
}

let borrowers = 0;

/** A shadow tree cannot declare fonts, so they are lent to the document. Returns the way to take them back. */
export function addFonts(): () => void {
  faces ??= [faceOf(regular, '400'), faceOf(semibold, '600'), faceOf(extrabold, '800')];
  const added = faces;
  if (borrowers++ === 0) for (const face of added) document.fonts.add(face);
  return () => {
    if (--borrowers === 0) for (const face of added) document.fonts.delete(face);
  };
}
