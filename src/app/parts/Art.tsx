import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Product } from '../../checkout/ledger/types.js';
import { generatedScene, generatedSky } from './generated-art.js';

export type Pictured = Pick<Product, 'id' | 'type' | 'image'>;

export function Art({ product: { id, type, image } }: { product: Pictured }): JSX.Element {
  const [failed, setFailed] = useState<string>();
  if (image && image !== failed)
    return <img class="art" src={image} alt="" onError={() => setFailed(image)} />;
  return <img class="art" src={generatedScene(type)} alt="" style={{ backgroundImage: generatedSky(id) }} />;
}
