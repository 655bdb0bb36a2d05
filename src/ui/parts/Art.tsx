import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Product } from '../../index.js';
import { useUi } from '../context.js';
import { own } from '../own.js';
import { generatedArt } from './generated-art.js';
import { Icon } from './Icon.js';

/** A picture that is narrower or wider than this would lose too much to a 16:9 crop. */
const [NARROWEST, WIDEST] = [1.3, 2.5];

export type Pictured = Pick<Product, 'id' | 'type' | 'image'>;

interface Props {
  product: Pictured;
  size: 'tile' | 'backdrop';
}

export function Art({ product: { id, type, image }, size }: Props): JSX.Element {
  const { pictures, accent } = useUi().options;
  const copies = own(pictures, image || '');
  const src = copies?.[size] || image;
  const [failed, setFailed] = useState<string>();
  const [measuredWhole, setMeasuredWhole] = useState<string>();
  if (!src || src === failed) {
    return (
      <span class="art generated" style={{ backgroundImage: generatedArt(id, accent) }}>
        <Icon name={type} />
      </span>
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
