import type { JSX } from 'preact';

type Props = { code: string } & Record<`data-${string}`, string>;

/** A code that the viewer copies. Voice Guide spells it out, where it would try to say it as a word. */
export function Code({ code, ...data }: Props): JSX.Element {
  const spelt = code
    .split(/[-\s]+/)
    .map((group) => group.split('').join(' '))
    .join(', ');
  return (
    <b class="spelt" role="img" aria-label={spelt} dir="ltr" {...data}>
      {code}
    </b>
  );
}
