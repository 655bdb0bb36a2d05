// Dialogs that hold something to read: the seller's terms, privacy and support, a long text, an outside plan, or all balances.
import type { JSX } from 'preact';
import type { Entitlement, Subscription } from '../../index.js';
import type { Ui } from '../context.js';
import type { Flows } from '../flows.js';
import { Balance } from '../parts/Balance.js';
import { Code } from '../parts/Code.js';
import type { Action } from '../parts/Message.js';
import { Address, linkOf } from '../parts/QrCode.js';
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

function LongText({ body }: { body: string }): JSX.Element {
  return (
    <Scroller>
      <p class="long-text" dir="auto">
        {body}
      </p>
    </Scroller>
  );
}

export function showText(ui: Ui, flows: Flows, title: string, body: string): void {
  showContent(ui, flows, title, <LongText body={body} />);
}

/** Says who bills an outside plan, and where it is managed. */
export function showOutsidePlan(ui: Ui, flows: Flows, plan: Entitlement | Subscription): void {
  const { title, billedBy = '', manageUrl } = plan;
  const content = (
    <>
      <p>{ui.text.t('outside.body', { name: billedBy })}</p>
      {manageUrl && <Address address={manageUrl} />}
    </>
  );
  showContent(ui, flows, title, content);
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
  const value = localize(ui.options[topic]) || t('support.unset');
  const code = topic === 'support' && ui.checkout.getState().customerCode;
  const others = helpActions(
    ui,
    flows,
    TOPICS.filter((other) => other !== topic),
  );
  const content = (
    <>
      {linkOf(value) ? <Address address={value} /> : <LongText key={topic} body={value} />}
      {code && (
        <p class="customer-code">
          {t('customerCode')} <Code code={code} data-customer-code={code} />
        </p>
      )}
    </>
  );
  showContent(ui, flows, title, content, others);
}

/** A button for each of the topics that the seller has filled in, and for support if there is a code to give it. */
export function helpActions(ui: Ui, flows: Flows, topics: readonly Topic[] = TOPICS): Action[] {
  return topics
    .filter(
      (topic) =>
        ui.text.localize(ui.options[topic]) || (topic === 'support' && ui.checkout.getState().customerCode),
    )
    .map((topic) => ({
      key: topic,
      label: ui.text.t(`help.${topic}`),
      run: () => showHelp(ui, flows, topic),
    }));
}
