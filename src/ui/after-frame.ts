import { useEffect, useState } from 'preact/hooks';

/** `value`, but one frame late. What is drawn from it does not hold up the frame that answers a key. */
export function useAfterFrame<Value>(value: Value): Value {
  const [late, setLate] = useState(value);
  useEffect(() => setLate(value), [value]);
  return late;
}
