import type { JSX } from 'preact';
import type { CheckoutError } from '../../index.js';
import { useUi } from '../context.js';
import { adviceKey, adviceText, sendsToSupport, supportCode } from '../text/errors.js';
import { Icon, type IconName } from './Icon.js';
import { linkOf, QrCode } from './QrCode.js';

export interface Action {
  /** Keeps focus on this action when others come and go. The default is its label. */
  key?: string;
  label: string;
  /** It opens the payment sheet. */
  pays?: boolean;
  run(): void;
}

export interface MessageContent {
  icon?: IconName;
  title: string;
  /** The default is the error's advice. */
  body?: string;
  error?: CheckoutError;
  /** Shown under the title, and read out with it. */
  content?: JSX.Element;
  /** The first has focus, so it must be harmless. With none, a spinner shows that something is under way. */
  actions?: Action[];
  /** Back does not close it, because its result must be seen. */
  staysOpen?: boolean;
  /** Fills the screen, in place of the dialog. */
  page?: JSX.Element;
}

interface ActionsProps {
  actions: Action[];
  /** IDs of what Voice Guide reads out with the first button. */
  describedBy: string;
}

export function Actions({ actions, describedBy }: ActionsProps): JSX.Element {
  return (
    <div class="actions" data-row>
      {actions.map(({ label, key = label, pays, run }, index) => (
        <button
          key={key}
          type="button"
          class="button"
          data-autofocus={index === 0 || undefined}
          aria-describedby={index === 0 ? describedBy : undefined}
          data-pays={pays}
          onClick={run}
        >
          {label}
        </button>
      ))}
    </div>
  );
}

/** The content of a dialog, or of a screen with nothing else to show. Focus lands in it, so it is spoken. */
function Message({ id, content }: { id: string; content: MessageContent }): JSX.Element {
  const { text, checkout } = useUi();
  const { icon, title, error, actions } = content;
  // There is no checkout when the store's settings could not start one.
  const advice = error && !content.body ? adviceKey(error, checkout?.getState()) : undefined;
  const body = advice ? adviceText(text, advice) : content.body;
  // There is room for one QR code.
  const supportLink = !content.content && advice && sendsToSupport(advice) && linkOf(text.support);
  return (
    <div class="message" data-row={!actions || undefined}>
      {icon && (
        <div class={`emblem ${icon}`}>
          <Icon name={icon} />
        </div>
      )}
      {!actions && <div class="spinner" />}
      <div id={id} tabIndex={actions ? undefined : -1} data-autofocus={!actions || undefined}>
        <h1 id={`${id}-title`}>{title}</h1>
        {body && <p>{body}</p>}
        {content.content}
        {supportLink && <QrCode link={supportLink} />}
        {error && <p class="code">{supportCode(text, error)}</p>}
      </div>
      {actions && <Actions actions={actions} describedBy={id} />}
    </div>
  );
}

export function ScreenMessage(content: MessageContent): JSX.Element {
  return (
    <main key={content.title} class="screen centred">
      <Message id="screen-message" content={content} />
    </main>
  );
}

export function Dialog({ content }: { content: MessageContent }): JSX.Element {
  if (content.page) {
    return (
      <div class="screen scrim page" role="dialog" aria-modal="true" aria-label={content.title} data-layer>
        {content.page}
      </div>
    );
  }
  return (
    <div
      class={content.icon === 'check' ? 'screen centred scrim under-wallet' : 'screen centred scrim'}
      data-layer
    >
      <div class="dialog" role="dialog" aria-modal="true" aria-labelledby="dialog-message-title">
        <Message key={content.title} id="dialog-message" content={content} />
      </div>
    </div>
  );
}
