import type { JSX } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import { exitApp } from '../tv/shell.js';
import { useUi } from '../ui/context.js';
import type { Flows } from '../ui/flows.js';
import { own } from '../ui/own.js';
import { createListeners } from '../ui/remote/listeners.js';
import { type Place, StoreScreens } from '../ui/screens/StoreScreens.js';
import { leaveFor, linkedPlace, takeSavedPlace } from './place.js';

/** What was bought can still be opened once it is off sale. */
function openUnlisted(productId: string, from: Place): void {
  const address = own(window.CHECKOUT_SETTINGS?.checkout.products, productId)?.open;
  if (address) leaveFor(address, from);
}

/** The store as an app of its own: it follows deep links, opens products' pages, and exits. */
export function App({ onFirstFrame }: { onFirstFrame(): void }): JSX.Element {
  const { options, text, remote } = useUi();
  const [place, setPlace] = useState<Place>(() => {
    const start = takeSavedPlace() || linkedPlace(location.search);
    // The key that led here may still be down.
    if (start) remote.loseTrackOfKeys();
    return start || { tab: 'store' };
  });

  useLayoutEffect(() => {
    const listeners = createListeners();
    listeners.add(window, 'appcontrol', () => {
      const linked = linkedPlace();
      if (!linked) return;
      remote.loseTrackOfKeys();
      setPlace(linked);
    });
    // An engine that kept this page alive has kept the place too.
    listeners.add<PageTransitionEvent>(window, 'pageshow', ({ persisted }) => persisted && takeSavedPlace());
    return listeners.removeAll;
  }, []);

  function askToExit({ show }: Flows): void {
    function exit(): void {
      show();
      exitApp();
    }
    const actions = [
      { label: text.t('exit.no'), run: () => show() },
      { label: text.t('exit.yes'), run: exit },
    ];
    show({ icon: 'exit', title: text.t('exit.title', { name: text.localize(options.name) }), actions });
  }

  return (
    <StoreScreens
      home="store"
      place={place}
      onLeave={askToExit}
      onOpen={({ presentation }, from) => presentation?.open && leaveFor(presentation.open, from)}
      onOpenUnlisted={openUnlisted}
      onFirstFrame={onFirstFrame}
    />
  );
}
