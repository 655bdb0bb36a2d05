// Norigin's focus is virtual. It hears keys on the window, and counts keydowns until the keyup.
import { init, useFocusable } from '@noriginmedia/norigin-spatial-navigation';
import { useEffect, useState } from 'react';
import { createRoot } from 'react-dom/client';
import { createCheckout } from 'tizen-checkout';
import { checkoutOptions, screenOptions } from 'tizen-checkout/settings';
import { createScreens } from 'tizen-checkout/ui';
import languagesOnDemand from 'tizen-checkout/ui/languages/all';
import './main.css';

const language = new URLSearchParams(location.search).get('language') ?? undefined;
const screens = createScreens(createCheckout(checkoutOptions), {
  ...screenOptions,
  languagesOnDemand,
  language,
});

function Film({ title, isFirst, onChoose }) {
  const { ref, focused, focusSelf } = useFocusable({
    onEnterPress: (_props, { pressedKeys }) => {
      // As apps tell a press from a held key.
      if (pressedKeys.enter === 1) onChoose(title);
    },
  });
  useEffect(() => {
    if (isFirst) focusSelf();
  }, [isFirst, focusSelf]);
  return (
    <li ref={ref} aria-current={focused}>
      {title}
    </li>
  );
}

function App() {
  const [outcome, setOutcome] = useState('');
  async function watch(title) {
    const { status } = await screens.presentPaywall({ entitlement: 'premium', title });
    setOutcome(`${title}: ${status}`);
  }
  return (
    <>
      <ul>
        <Film title="Aurora" onChoose={watch} isFirst />
        <Film title="Tides" onChoose={watch} />
      </ul>
      <output>{outcome}</output>
    </>
  );
}

init();
createRoot(document.getElementById('root')).render(<App />);
