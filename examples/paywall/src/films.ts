export interface Film {
  title: string;
  facts: string;
  text: string;
  image: string;
  free?: boolean;
}

/** Every film here plays the same short clip. */
export const CLIP = 'clip.webm';

export const FILMS: Film[] = [
  {
    title: 'The Last Aurora',
    facts: 'Drama · 1 h 52 min',
    text: 'A polar scientist follows a signal into the long night.',
    image: 'art/aurora.webp',
  },
  {
    title: 'Silent Orbit',
    facts: 'Science fiction · 1 h 31 min',
    text: 'Ninety minutes of air, and one more pass over home.',
    image: 'art/orbit.webp',
  },
  {
    title: 'What the Tides Keep',
    facts: 'Mystery · 2 h 4 min',
    text: 'Two sisters return to the island that they fled.',
    image: 'art/tides.webp',
  },
  {
    title: 'Ember Road',
    facts: 'Thriller · 1 h 44 min',
    text: 'A night driver races a wildfire across the valley.',
    image: 'art/ember.webp',
  },
  {
    title: 'Under the Canopy',
    facts: 'Documentary · 58 min',
    text: 'A year in the life of a single rainforest tree.',
    image: 'art/canopy.webp',
    free: true,
  },
];
