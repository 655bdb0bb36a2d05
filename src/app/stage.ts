import type { AppSettings } from './settings.js';
import { language } from './text/translate.js';

const WIDTH = 1920;
const HEIGHT = 1080;

/** Scales the TV's fixed canvas to a desktop window. */
export function fitToWindow(root: HTMLElement): void {
  function fit(): void {
    const scale = Math.min(window.innerWidth / WIDTH, window.innerHeight / HEIGHT);
    root.style.transform = scale === 1 ? '' : `scale(${scale})`;
  }
  fit();
  window.addEventListener('resize', fit);
}

/** A font that a layout is the first to ask for comes too late for it, and the text is laid out twice. */
export function loadFonts(): void {
  document.fonts.forEach((font) => {
    // The next font in the list takes its place.
    font.load().catch(() => {});
  });
}

export function applyLanguage(root: HTMLElement): void {
  document.documentElement.lang = language.tag;
  root.dir = language.direction;
}

/** Derives shades that stay legible whichever accent the seller picks. */
export function applyBrand(root: HTMLElement, { name, accent }: AppSettings): void {
  const channels = [1, 3, 5].map((at) => Number.parseInt(accent.slice(at, at + 2), 16));
  const [red = 0, green = 0, blue = 0] = channels.map((value) => (value / 255) ** 2.2);
  const light = 0.2126 * red + 0.7152 * green + 0.0722 * blue > 0.18;
  document.title = name;
  root.style.setProperty('--accent', accent);
  root.style.setProperty('--on-accent', light ? '#000' : '#fff');
  root.style.setProperty('--accent-glow', `rgba(${channels},0.18)`);
  root.style.setProperty('--accent-text', `rgb(${channels.map((value) => Math.round((value + 255) / 2))})`);
}
