import { type ReactNode, useState } from 'react';
import { ExitDialog } from './ExitDialog.js';
import { FILMS, type Film } from './films.js';
import { Home } from './Home.js';
import { Player } from './Player.js';
import { screens, usePremium } from './purchases.js';

export function App(): ReactNode {
  const [film, setFilm] = useState(FILMS[0]);
  const [view, setView] = useState<'home' | 'player' | 'exit'>('home');
  const goHome = (): void => setView('home');

  const premium = usePremium();
  const isLocked = ({ free }: Film): boolean => !free && premium === false;
  if (view === 'player' && isLocked(film)) goHome();

  async function watch({ free, title, image }: Film): Promise<void> {
    if (!free) {
      const { status } = await screens.presentPaywall({ entitlement: 'premium', title, image });
      if (status !== 'unlocked') return;
    }
    setView('player');
  }

  if (view === 'player') return <Player film={film} onClose={goHome} />;
  if (view === 'exit') return <ExitDialog onStay={goHome} />;
  return (
    <Home
      film={film}
      isLocked={isLocked}
      onFocusFilm={setFilm}
      onWatch={watch}
      onAccount={() => screens.presentPurchases()}
      onBack={() => setView('exit')}
    />
  );
}
