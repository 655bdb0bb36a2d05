// Dialogs that hold something to read: the seller's terms, privacy and support, a long text, or all balances.
import type { JSX } from 'preact';
import type { Ui } from '../context.js';
import type { Flows } from '../flows.js';
import { Balance } from '../parts/Balance.js';
import type { Action } from '../parts/Message.js';
import { linkOf, QrCode } from '../parts/QrCode.js';
import { Scroller } from '../parts/Scroller.js';

const TOPICS = ['terms', 'privacy', 'support'] as const;

type Topic = (typeof TOPICS)[number];

function showContent(
  { text }: Ui,
  flows: Flows,
  title: string,
  content: JSX.Element,
  more: Action[] = [],
): void {
  flows.show({ title, content, actions: [{ label: text.t('close'), run: () => flows.show() }, ...more] });
}

export function showText(ui: Ui, flows: Flows, title: string, body: string, more?: Action[]): void {
  const content = (
    <Scroller>
      <p class="long-text" dir="auto">
        {body}
      </p>
    </Scroller>
  );
  showContent(ui, flows, title, content, more);
}

export function showBalances(ui: Ui, flows: Flows, balances: [string, number][]): void {
  const content = (
    <Scroller>
      {balances.map(([name, amount]) => (
        <Balance key={name} name={name} amount={amount} />
      ))}
    </Scroller>
  );
  showContent(ui, flows, ui.text.t('balances'), content);
}

function showHelp(ui: Ui, flows: Flows, topic: Topic): void {
  const { t, localize } = ui.text;
  const title = t(`help.${topic}`);
  const value = localize(ui.options[topic]);
  const link = linkOf(value);
  const others = helpActions(
    ui,
    flows,
    TOPICS.filter((other) => other !== topic),
  );
  if (!link) {
    showText(ui, flows, title, value, others);
    return;
  }
  const content = (
    <>
      <QrCode link={link} />
      <p>{t('help.scan')}</p>
      <p class="address" dir="ltr">
        {value}
      </p>
    </>
  );
  showContent(ui, flows, title, content, others);
}

/** A button for each of the topics that the seller has filled in. */
export function helpActions(ui: Ui, flows: Flows, topics: readonly Topic[] = TOPICS): Action[] {
  return topics
    .filter((topic) => ui.text.localize(ui.options[topic]))
    .map((topic) => ({
      key: topic,
      label: ui.text.t(`help.${topic}`),
      run: () => showHelp(ui, flows, topic),
    }));
}
