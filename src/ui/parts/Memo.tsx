import { Component, type JSX } from 'preact';

interface Props {
  inputs: unknown[];
  children(): JSX.Element;
}

/**
 * Draws again only when an input changes. Do not keep elements in `useMemo` instead: each holds on to the tree
 * that it was first drawn in, and along a rail those trees chain up and are never freed.
 */
export class Memo extends Component<Props> {
  override shouldComponentUpdate({ inputs }: Props): boolean {
    return inputs.some((input, index) => input !== this.props.inputs[index]);
  }

  render(): JSX.Element {
    return this.props.children();
  }
}

/**
 * Wraps a component that redraws itself and has a `Memo` inside. As a plain child, its first element would stay in
 * the parent's props, and through each `Memo` hold on to every tree that it has drawn since.
 */
export function Unheld({ children }: Pick<Props, 'children'>): JSX.Element {
  return children();
}
