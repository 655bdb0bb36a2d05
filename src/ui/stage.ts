import { isHighContrast } from '../tv/shell.js';
import { createListeners } from './remote/listeners.js';
import type { Text } from './text/text.js';
import { applyTheme, type Look } from './theme.js';

const WIDTH = 1920;
const HEIGHT = 1080;

/**
 * Makes an element the 1920×1080 canvas that the screens are drawn on, and keeps it in step with the window's
 * size and the TV's contrast setting. `surround` is what shows beside it in a window of another shape. Returns the
 * way to stop.
 */
export function setUpStage(
  stage: HTMLElement,
  surround: HTMLElement,
  { language }: Text,
  look: Look,
): () => void {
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
  surround.style.setProperty('--tizen-checkout-surround', applyTheme(stage, look));

  const listeners = createListeners();
  listeners.add(window, 'resize', fit);
  // The TV's menu may hide the app, or only take its focus.
  listeners.add(document, 'visibilitychange', followContrast);
  listeners.add(window, 'focus', followContrast);
  return listeners.removeAll;
}
