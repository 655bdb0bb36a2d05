import { statSync } from 'node:fs';
import { drawableFormat } from './format.js';

export type Sharp = typeof import('sharp').default;

const TILE = { width: 384, height: 216 };
const BACKDROP = { width: 1600, height: 900 };
/** Beyond these shapes a 16:9 crop would lose too much. The screens judge web pictures alike. */
const [NARROWEST, WIDEST] = [1.3, 2.5];
/** A picture that is no larger than a backdrop, and no heavier than this, is worth shipping as it is. */
const LIGHT_BYTES = 400_000;

export interface Copy {
  extension: 'jpg' | 'webp';
  content: Buffer;
}

/** Where a copy is absent, the original serves. */
export interface Copies {
  tile?: Copy;
  backdrop?: Copy;
  /** It is transparent, or far from 16:9, so it is not cropped. */
  whole: boolean;
  /** The original is so small that it stays in the app, for whatever else may use it. */
  keepsOriginal?: boolean;
}

/** sharp is an optional peer dependency. */
export async function loadSharp(): Promise<Sharp | undefined> {
  const sharp = (await import('sharp').catch(() => undefined))?.default;
  // It would go on reading a file's old content after an edit, and on Windows keep the file locked.
  sharp?.cache(false);
  return sharp;
}

/** Rejects if sharp cannot read the file. */
export async function resize(sharp: Sharp, file: string): Promise<Copies> {
  // `rotate` turns it as its EXIF data says, which Chromium before 81 does not.
  const open = (): ReturnType<Sharp> => sharp(file, { failOn: 'truncated' }).rotate();
  const { width = 0, height = 0, orientation = 1, pages = 1, hasAlpha, format } = await open().metadata();
  // Orientations from 5 on are quarter turns.
  const shape = orientation >= 5 ? height / width : width / height;
  // Many a PNG has an alpha channel and no clear pixel.
  const alpha = hasAlpha
    ? await open()
        .resize({ ...TILE, fit: 'fill' })
        .extractChannel('alpha')
        .raw()
        .toBuffer()
    : undefined;
  const isTransparent = alpha?.some((opacity) => opacity < 250) ?? false;
  const whole = isTransparent || shape < NARROWEST || shape > WIDEST;

  const isVector = format === 'svg';
  const isDrawable = drawableFormat(file) !== undefined;
  // A copy of an animation would stand still.
  if (pages > 1 && isDrawable) return { whole };

  async function copy(size: typeof TILE): Promise<Copy> {
    const sized = open().resize({ ...size, fit: whole ? 'inside' : 'cover', withoutEnlargement: !isVector });
    return isTransparent
      ? { extension: 'webp', content: await sized.webp({ quality: 88 }).toBuffer() }
      : {
          extension: 'jpg',
          content: await sized
            .jpeg({ quality: 86, chromaSubsampling: size === TILE ? '4:4:4' : '4:2:0' })
            .toBuffer(),
        };
  }
  const isSmall = width <= BACKDROP.width && height <= BACKDROP.height && statSync(file).size <= LIGHT_BYTES;
  const isUsable = isSmall && isDrawable && !isVector && orientation === 1;
  // A backdrop is decoded at each stop along a rail, and JPEG takes half the time of WebP.
  const servesAsBackdrop = isUsable && (format === 'jpeg' || isTransparent);
  const backdrop = servesAsBackdrop ? undefined : await copy(BACKDROP);
  return { whole, keepsOriginal: isUsable, tile: await copy(TILE), backdrop };
}
