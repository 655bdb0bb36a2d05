import type { JSX } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import type { CheckoutState } from '../../index.js';
import { useAccountState } from '../account-state.js';
import { useUi } from '../context.js';
import { Brand } from '../parts/Brand.js';
import { ScreenMessage } from '../parts/Message.js';
import { Frame, useFrame } from './Frame.js';
import { SignInCode } from './SignInCode.js';

interface Props {
  /** Called when there is something for the viewer to see. */
  onShow(): void;
  onClose(status: 'signed-in' | 'closed'): void;
}

export const isSignedIn = ({ signedIn, needsSignIn }: CheckoutState): boolean => signedIn && !needsSignIn;

/** What `presentSignIn` opens. It draws nothing for a viewer who is signed in. */
export function SignInScreen({ onShow, onClose }: Props): JSX.Element {
  const { checkout, text } = useUi();
  const { t } = text;
  const { account } = checkout;
  const frame = useFrame();
  const { state, flows } = frame;
  const known = useAccountState()?.status !== 'loading';
  const [started, setStarted] = useState(false);
  const leave = (): void => onClose(isSignedIn(checkout.getState()) ? 'signed-in' : 'closed');

  async function start(): Promise<void> {
    setStarted(true);
    onShow();
    if (account || !flows.signInAction()) return;
    await flows.signIn();
    // The seller's own form has closed by now, but Samsung's page may not have.
    const { signInMethod, signInError } = checkout.getState();
    if (signInMethod === 'own' && !signInError) leave();
  }
  useLayoutEffect(() => {
    // The code's screen says itself when it is done.
    if (!known || (started && account)) return;
    if (isSignedIn(checkout.getState())) leave();
    else if (!started) start();
  }, [known, state]);

  function screen(): JSX.Element {
    if (started && account) return <SignInCode account={account} onSignedIn={leave} onBack={leave} />;
    const signIn = flows.signInAction();
    const notNow = { label: t('notNow'), run: leave };
    return (
      <>
        <header class="header">
          <Brand pictured />
        </header>
        <ScreenMessage
          icon="person"
          title={t('signIn.failed')}
          body={t(signIn ? 'signedOut.body' : 'error.signInElsewhere')}
          actions={signIn ? [signIn, notNow] : [notNow]}
        />
      </>
    );
  }

  return (
    <Frame frame={frame} onBack={leave} explained>
      {screen()}
    </Frame>
  );
}
