import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Product } from '../../index.js';
import { useUi } from '../context.js';
import { own } from '../own.js';
import { generatedScene, generatedSky } from './generated-art.js';

/** A picture that is narrower or wider than this would lose too much to a 16:9 crop. */
const [NARROWEST, WIDEST] = [1.3, 2.5];

export type Pictured = Pick<Product, 'id' | 'type' | 'image'>;

interface Props {
  product: Pictured;
  size: 'tile' | 'backdrop';
}

export function Art({ product: { id, type, image }, size }: Props): JSX.Element {
  const copies = own(useUi().options.pictures, image || '');
  const src = copies?.[size] || image;
  const [failed, setFailed] = useState<string>();
  const [measuredWhole, setMeasuredWhole] = useState<string>();
  if (!src || src === failed) {
    return (
      <img
        key="generated"
        class="art"
        src={generatedScene(type)}
        alt=""
        style={{ backgroundImage: generatedSky(id) }}
      />
    );
  }

  function measure({
    currentTarget: { naturalWidth, naturalHeight },
  }: JSX.TargetedEvent<HTMLImageElement>): void {
    const shape = naturalWidth / naturalHeight;
    if (!copies?.whole && (shape < NARROWEST || shape > WIDEST)) setMeasuredWhole(src);
  }
  const fit = copies?.whole || src === measuredWhole ? 'art whole' : 'art';
  // An element shows its last picture until the next has loaded, which only one of the app's own files does at once.
  return (
    <img
      key={copies ? fit : src}
      class={fit}
      src={src}
      alt=""
      onLoad={measure}
      onError={() => setFailed(src)}
    />
  );
}
