import { Decimal } from "dynplane/interactive";
import type { ComponentChildren, JSX } from "preact";
import { useState } from "preact/hooks";

interface TextProps {
  readonly label: string;
  readonly value: string;
  readonly placeholder?: string;
  readonly isInvalid?: boolean;
  /** The value is a number if that holds all that was typed. */
  readonly onChange: (value: number | string) => void;
}

/** The field reports on Enter or on leaving, since 1 and 10 are on the way to 100 and not worth a picture. */
export function TextField({ label, value, placeholder, isInvalid, onChange }: TextProps): JSX.Element {
  const [typing, setTyping] = useState<string | undefined>(undefined);
  return (
    <input
      type="text"
      aria-label={label}
      aria-invalid={isInvalid}
      spellcheck={false}
      autocapitalize="off"
      placeholder={placeholder}
      title={value}
      value={typing ?? value}
      onInput={({ currentTarget }) => setTyping(currentTarget.value)}
      onChange={({ currentTarget }) => {
        setTyping(undefined);
        onChange(Decimal.parse(currentTarget.value)?.toJSON() ?? currentTarget.value.trim());
      }}
    />
  );
}

/** A text field with its label beside it. */
export function TextRow(props: TextProps): JSX.Element {
  return (
    <Row label={props.label}>
      <TextField {...props} />
    </Row>
  );
}

interface ChoiceProps<T extends string> {
  readonly label: string;
  readonly value: T;
  /** The values, and the words for them. */
  readonly options: Readonly<Partial<Record<T, string>>>;
  readonly onChange: (value: T) => void;
}

export function Choice<T extends string>({ label, value, options, onChange }: ChoiceProps<T>): JSX.Element {
  const entries = Object.entries<string | undefined>(options);
  // A file or an address may give a value that the menu does not offer.
  if (!Object.hasOwn(options, value)) entries.unshift([String(value), value]);
  return (
    <Row label={label}>
      <select value={value} aria-label={label} onChange={({ currentTarget }) => onChange(currentTarget.value as T)}>
        {entries.map(([key, words]) => (
          <option value={key}>{words}</option>
        ))}
      </select>
    </Row>
  );
}

interface CheckProps {
  readonly label: string;
  readonly value: boolean;
  readonly onChange: (value: boolean) => void;
}

export function Check({ label, value, onChange }: CheckProps): JSX.Element {
  return (
    <label class="check">
      <input type="checkbox" checked={value} onChange={({ currentTarget }) => onChange(currentTarget.checked)} />
      {label}
    </label>
  );
}

function Row({ label, children }: { label: string; children: ComponentChildren }): JSX.Element {
  return (
    // biome-ignore lint/a11y/noLabelWithoutControl: the control is the child.
    <label class="row">
      <span>{label}</span>
      {children}
    </label>
  );
}
