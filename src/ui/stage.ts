import { isHighContrast } from '../tv/shell.js';
import { createListeners } from './remote/listeners.js';
import type { Text } from './text/text.js';

const WIDTH = 1920;
const HEIGHT = 1080;
const DEFAULT_ACCENT = '#ffb547';

/** Derives shades that stay legible whichever accent the seller picks. */
function applyAccent(stage: HTMLElement, accent: string): void {
  const hex = accent.length === 4 ? accent.replace(/\w/g, '$&$&') : accent;
  const channels = [1, 3, 5].map((at) => Number.parseInt(hex.slice(at, at + 2), 16));
  const [red = 0, green = 0, blue = 0] = channels.map((value) => (value / 255) ** 2.2);
  const light = 0.2126 * red + 0.7152 * green + 0.0722 * blue > 0.18;
  stage.style.setProperty('--accent', hex);
  stage.style.setProperty('--on-accent', light ? '#000' : '#fff');
  stage.style.setProperty('--accent-glow', `rgba(${channels},0.18)`);
  stage.style.setProperty('--accent-text', `rgb(${channels.map((value) => Math.round((value + 255) / 2))})`);
}

/**
 * Makes an element the 1920×1080 canvas that the screens are drawn on, and keeps it in step with the window's
 * size and the TV's contrast setting. Returns the way to stop.
 */
export function setUpStage(stage: HTMLElement, { language }: Text, accent = DEFAULT_ACCENT): () => void {
  function fit(): void {
    const scale = Math.min(window.innerWidth / WIDTH, window.innerHeight / HEIGHT);
    stage.style.transform = scale === 1 ? '' : `scale(${scale})`;
  }
  function followContrast(): void {
    stage.classList.toggle('high-contrast', isHighContrast());
  }
  fit();
  followContrast();
  stage.classList.add('stage');
  stage.lang = language.tag;
  stage.dir = language.direction;
  applyAccent(stage, accent);

  const listeners = createListeners();
  listeners.add(window, 'resize', fit);
  // The TV's menu may hide the app, or only take its focus.
  listeners.add(document, 'visibilitychange', followContrast);
  listeners.add(window, 'focus', followContrast);
  return listeners.removeAll;
}
