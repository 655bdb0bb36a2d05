import type { JSX } from 'preact';
import type { AttentionItem } from '../server/features/operators/types.js';
import { Assign } from './actions.js';
import type { OperationName } from './api.js';
import { time } from './format.js';
import { CustomerLink } from './parts.js';
import type { Actions } from './use-actions.js';

/** One thing that needs a person, with the action that settles it. */
export function AttentionRow({ item, actions }: { item: AttentionItem; actions: Actions }): JSX.Element {
  const { customerId, text, id, at, assign } = item;
  return (
    <li>
      <div>
        <b>{customerId ? <CustomerLink customerId={customerId} /> : 'No customer yet'}</b>
        <p>{text}</p>
        <small>
          {id && <bdi class="id">{id}</bdi>}
          {id && at && ' · '}
          {at && time(at)}
        </small>
      </div>
      {assign &&
        actions.button(
          assign.operation as OperationName,
          'Assign',
          (props) => <Assign {...props} item={item} />,
          id,
        )}
    </li>
  );
}
