// Blits draws on a canvas. It hears keys on the document and does not cancel them, so a keypress follows.
import Blits from '@lightningjs/blits';
import { createCheckout } from 'tizen-checkout';
import { checkoutOptions, screenOptions } from 'tizen-checkout/settings';
import { createScreens } from 'tizen-checkout/ui';

const FILMS = ['Aurora', 'Tides'];
const screens = createScreens(createCheckout(checkoutOptions), screenOptions);
const output = document.querySelector('output');

const App = Blits.Application({
  template: `
    <Element w="1920" h="1080" color="#102030">
      <Element :x="100 + $film * 500" y="300" w="400" h="240" color="#ffd700" />
    </Element>`,
  state() {
    return { film: 0 };
  },
  hooks: {
    focus() {
      output.value ||= 'Ready';
    },
  },
  input: {
    right() {
      this.film = 1;
    },
    async enter() {
      const title = FILMS[this.film];
      const { status } = await screens.presentPaywall({ entitlement: 'premium', title });
      output.value = `${title}: ${status}`;
    },
  },
});

Blits.Launch(App, 'app', { w: 1920, h: 1080, renderMode: 'canvas' });
