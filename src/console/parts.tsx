import type { ComponentChildren, JSX } from 'preact';
import { useId, useLayoutEffect, useRef } from 'preact/hooks';
import { messageOf } from './api.js';
import type { Loaded } from './hooks.js';
import { customerLink } from './routes.js';

export type Tone = 'good' | 'waiting' | 'bad' | 'plain';

export function Badge({ tone, children }: { tone: Tone; children: ComponentChildren }): JSX.Element {
  return <span class={`badge ${tone}`}>{children}</span>;
}

export function Brand(): JSX.Element {
  return (
    <span class="brand">
      <svg viewBox="0 0 32 32" aria-hidden="true">
        <rect x="3" y="6" width="26" height="17" rx="4" />
        <path d="m11.5 14.5 3 3 6-6M11 27h10" />
      </svg>
      Support
    </span>
  );
}

/** A page's heading. It takes the focus, so that a screen reader says where it is, unless somebody is typing. */
export function Title({ children }: { children: string }): JSX.Element {
  const heading = useRef<HTMLHeadingElement>(null);
  useLayoutEffect(() => {
    document.title = 'Support console';
    if (!document.activeElement?.matches('input')) heading.current?.focus();
  }, []);
  return (
    <h1 ref={heading} tabIndex={-1}>
      <bdi>{children}</bdi>
    </h1>
  );
}

interface CardProps {
  title: string;
  /** Beside the heading. */
  aside?: ComponentChildren;
  children: ComponentChildren;
}

export function Card({ title, aside, children }: CardProps): JSX.Element {
  const id = useId();
  return (
    <section class="card" aria-labelledby={id}>
      <div class="card-head">
        <h2 id={id}>{title}</h2>
        {aside}
      </div>
      {children}
    </section>
  );
}

export function CustomerLink({ customerId }: { customerId: string }): JSX.Element {
  return (
    <a href={customerLink(customerId)}>
      <bdi>{customerId}</bdi>
    </a>
  );
}

export function Alert({ children }: { children?: string }): JSX.Element | null {
  return children ? (
    <p class="alert" role="alert">
      {children}
    </p>
  ) : null;
}

/** What stands in for a page that has not loaded. */
export function NotLoaded({ error, reload }: Loaded<unknown>): JSX.Element {
  if (!error) return <p class="muted">Loading…</p>;
  return (
    <div class="stack">
      <Alert>{messageOf(error)}</Alert>
      <div>
        <button type="button" onClick={reload}>
          Try again
        </button>
      </div>
    </div>
  );
}

interface FieldProps {
  label: string;
  hint?: string;
  value: string;
  onChange(value: string): void;
  type?: 'text' | 'number' | 'password';
  optional?: boolean;
  maxLength?: number;
  max?: number;
  pattern?: string;
  /** Offered, but anything may be typed. */
  suggestions?: string[];
}

export function Field({
  label,
  hint,
  onChange,
  optional,
  suggestions,
  type,
  ...rest
}: FieldProps): JSX.Element {
  const id = useId();
  const input = {
    ...rest,
    id,
    type: type ?? 'text',
    min: type === 'number' ? 1 : undefined,
    required: !optional,
    autocomplete: type === 'password' ? 'current-password' : 'off',
    list: suggestions && `${id}-list`,
    'aria-describedby': hint && `${id}-hint`,
  } as JSX.InputHTMLAttributes<HTMLInputElement>;
  return (
    <div class="field">
      <label for={id}>{label}</label>
      <input {...(input as object)} onInput={(event) => onChange(event.currentTarget.value)} />
      {suggestions && (
        <datalist id={`${id}-list`}>
          {suggestions.map((one) => (
            <option key={one} value={one} />
          ))}
        </datalist>
      )}
      {hint && <small id={`${id}-hint`}>{hint}</small>}
    </div>
  );
}

interface ChoiceProps {
  label: string;
  value: string;
  options: [value: string, label: string][];
  onChange(value: string): void;
}

export function Choice({ label, value, options, onChange }: ChoiceProps): JSX.Element {
  const id = useId();
  return (
    <div class="field">
      <label for={id}>{label}</label>
      <select id={id} value={value} onChange={(event) => onChange(event.currentTarget.value)}>
        {options.map(([option, text]) => (
          <option key={option} value={option}>
            {text}
          </option>
        ))}
      </select>
    </div>
  );
}
