import { type ReactNode, useRef, useState } from 'react';
import { CLIP, type Film } from './films.js';
import { useRemote } from './remote.js';

export function Player({ film, onClose }: { film: Film; onClose(): void }): ReactNode {
  const video = useRef<HTMLVideoElement>(null);
  const [progress, setProgress] = useState(0);
  useRemote({
    ok: () => (video.current?.paused ? video.current.play() : video.current?.pause()),
    back: onClose,
  });
  return (
    <main className="screen">
      <video
        ref={video}
        className="backdrop"
        src={CLIP}
        poster={film.image}
        autoPlay
        loop
        muted
        onTimeUpdate={({ currentTarget }) => setProgress(currentTarget.currentTime / currentTarget.duration)}
      />
      <footer>
        <h2>{film.title}</h2>
        <div className="track">
          <div style={{ transform: `scaleX(${progress || 0})` }} />
        </div>
        <p>OK pauses. Back returns to the films.</p>
      </footer>
    </main>
  );
}
