// It takes its TV path at once, as apps that began as Samsung's samples do.
import { createCheckout } from 'tizen-checkout';
import { createScreens } from 'tizen-checkout/ui';
import languagesOnDemand from 'tizen-checkout/ui/languages/all';

const OK = 13;
const PLAY_PAUSE = 10252;
const FULL_FILMS = 'https://video.flix.test/';

const products = { premium_month: { entitlement: 'premium' } };
const checkout = createCheckout({ appId: '3201907000000', securityKey: 'my-key', products });
const language = new URLSearchParams(location.search).get('language') ?? undefined;
const screens = createScreens(checkout, { name: 'Flix', languagesOnDemand, language });
const output = document.querySelector('output');

function play(film, { width, height }) {
  const { avplay } = webapis;
  avplay.open(film.isPackaged ? film.file : FULL_FILMS + film.file);
  avplay.setDisplayRect(0, 0, width, height);
  avplay.setListener({
    oncurrentplaytime(milliseconds) {
      if (milliseconds > 0) output.value = 'Playing';
    },
  });
  avplay.prepareAsync(() => avplay.play());
}

tizen.tvinputdevice.registerKey('MediaPlayPause');
tizen.systeminfo.getPropertyValue('DISPLAY', ({ resolutionWidth: width, resolutionHeight: height }) => {
  output.value = `Ready on ${webapis.productinfo.getFirmware()}`;
  document.addEventListener('keydown', async ({ keyCode }) => {
    if (keyCode === PLAY_PAUSE) webapis.avplay.pause();
    if (keyCode !== OK) return;
    const { status } = await screens.presentPaywall({ entitlement: 'premium', title: 'Aurora' });
    if (status === 'unlocked') play({ file: 'clip.webm', isPackaged: true }, { width, height });
  });
});
