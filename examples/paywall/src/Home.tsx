import type { ReactNode } from 'react';
import { FILMS, type Film } from './films.js';
import { ALONG_ROW, focusOn, useFirstFocus, useRemote } from './remote.js';

interface Props {
  /** The film that has focus, or had it last. */
  film: Film;
  isLocked(film: Film): boolean;
  onFocusFilm(film: Film): void;
  onWatch(film: Film): void;
  onAccount(): void;
  onBack(): void;
}

export function Home({ film, isLocked, onFocusFilm, onWatch, onAccount, onBack }: Props): ReactNode {
  useFirstFocus('.film.current');
  useRemote({
    ...ALONG_ROW,
    up: () => focusOn('.account'),
    down: () => focusOn('.film.current'),
    back: onBack,
  });
  return (
    <main className="screen">
      <img className="backdrop" src={film.image} alt="" />
      <div className="shade" />
      <header>
        <p className="brand">Northlight</p>
        <button type="button" className="pill account" onClick={onAccount}>
          My purchases
        </button>
      </header>
      <section className="hero">
        <p className="facts">{film.facts}</p>
        <h1>{film.title}</h1>
        <p>{film.text}</p>
      </section>
      <section className="films">
        <h2>Tonight on Northlight</h2>
        <div className="row">
          {FILMS.map((one) => (
            <button
              key={one.title}
              type="button"
              className={one === film ? 'film current' : 'film'}
              onFocus={() => onFocusFilm(one)}
              onClick={() => onWatch(one)}
            >
              <img src={one.image} alt="" />
              <span className="title">{one.title}</span>
              {isLocked(one) && <span className="badge">Premium</span>}
            </button>
          ))}
        </div>
      </section>
    </main>
  );
}
