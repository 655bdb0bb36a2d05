import type { JSX } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import type { Account, SignInStep } from '../../account/types.js';
import { useUi } from '../context.js';
import { Brand } from '../parts/Brand.js';
import { Code } from '../parts/Code.js';
import { Actions, ScreenMessage } from '../parts/Message.js';
import { linkOf, QrCode } from '../parts/QrCode.js';
import { shortAddress } from '../text/address.js';
import { adviceKey, adviceText } from '../text/errors.js';

/** Beyond this many characters, an address or a code needs smaller type. */
const [LONG_ADDRESS, LONG_CODE] = [36, 11];

interface Props {
  account: Account;
  /** Called once the viewer is signed in, and their purchases have been asked for. */
  onSignedIn(): void;
  onBack(): void;
}

interface WaitingProps {
  step: Extract<SignInStep, { stage: 'waiting' }>;
  onBack(): void;
}

function Waiting({ step: { userCode, url, qrUrl, renewed, error }, onBack }: WaitingProps): JSX.Element {
  const { t } = useUi().text;
  const address = shortAddress(url);
  const link = linkOf(qrUrl) || linkOf(url);
  return (
    <main class="screen sign-in">
      <div class="sign-in-text">
        <div id="sign-in-steps">
          <h1>{t('code.title')}</h1>
          <ol>
            <li>
              <p>{t('code.visit')}</p>
              <p class={address.length > LONG_ADDRESS ? 'sign-in-address long' : 'sign-in-address'}>
                <span dir="ltr">{address}</span>
              </p>
            </li>
            <li>
              <p>{t('code.enter')}</p>
              <p class={userCode.length > LONG_CODE ? 'sign-in-code long' : 'sign-in-code'}>
                <Code code={userCode} data-user-code={userCode} />
              </p>
            </li>
          </ol>
          <p class={error || renewed ? 'sign-in-status warning' : 'sign-in-status'} role="status">
            {t(error ? 'code.offline' : renewed ? 'code.renewed' : 'code.waiting')}
          </p>
        </div>
        <Actions actions={[{ label: t('back'), run: onBack }]} describedBy="sign-in-steps" />
      </div>
      {link && <QrCode link={link} />}
    </main>
  );
}

/** Sign-in by code. The login is polled for as long as this is drawn. */
export function SignInCode({ account, onSignedIn, onBack }: Props): JSX.Element {
  const { checkout, text } = useUi();
  const { t } = text;
  const [step, setStep] = useState<SignInStep>({ stage: 'starting' });
  const [attempt, setAttempt] = useState(0);
  useLayoutEffect(() => account.startSignIn(setStep), [attempt]);
  useLayoutEffect(() => {
    if (step.stage !== 'signed-in') return undefined;
    let drawn = true;
    checkout.sync().then(() => drawn && onSignedIn());
    return () => {
      drawn = false;
    };
  }, [step.stage]);

  function screen(): JSX.Element {
    // A new code is a new screen, so that focus lands again and Voice Guide reads it.
    if (step.stage === 'waiting') return <Waiting key={step.userCode} step={step} onBack={onBack} />;
    if (step.stage === 'starting' || step.stage === 'signed-in')
      return <ScreenMessage title={t('oneMoment')} />;
    const actions = [
      { label: t(step.stage === 'refused' ? 'code.new' : 'retry'), run: () => setAttempt(attempt + 1) },
      { label: t('back'), run: onBack },
    ];
    if (step.stage === 'refused') {
      return (
        <ScreenMessage
          icon="person"
          title={t('code.refused.title')}
          body={t('code.refused.body')}
          actions={actions}
        />
      );
    }
    // Here the service that fails is the login, and the storage is always the TV's.
    const advice = adviceKey(step.error, { signInMethod: 'code', balancesOnDevice: true });
    const body = adviceText(text, advice === 'error.service' ? 'error.login' : advice);
    return (
      <ScreenMessage
        icon="alert"
        title={t('signIn.failed')}
        body={body}
        error={step.error}
        actions={actions}
      />
    );
  }

  return (
    <>
      <header class="header">
        <Brand pictured />
      </header>
      {screen()}
    </>
  );
}
