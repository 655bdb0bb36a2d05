import type { JSX } from 'preact';
import { useUi } from '../context.js';

export function Balance({ name, amount }: { name: string; amount: number }): JSX.Element {
  const { text } = useUi();
  return (
    <span class={amount < 0 ? 'balance debt' : 'balance'} data-balance={name} data-amount={amount}>
      <span class="balance-name">
        <span class="line" dir="auto">
          {text.balanceName(name)}
        </span>
      </span>{' '}
      <b dir="ltr">{text.number(amount)}</b>
    </span>
  );
}
