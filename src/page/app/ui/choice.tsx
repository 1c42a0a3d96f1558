import type { VNode } from 'preact';
import { useId } from 'preact/hooks';

interface Props<Value> {
  label: string;
  options: Record<Value & string, string>;
  value: Value;
  onChange: (value: Value) => void;
}

/** A row of switches. They are radio buttons, so the arrow keys work. */
export function Choice<Value extends string>({ label, options, value, onChange }: Props<Value>): VNode {
  const name = useId();
  return (
    <div class="choice" role="radiogroup" aria-label={label}>
      {(Object.keys(options) as Value[]).map((option) => (
        <label key={option}>
          <input type="radio" name={name} checked={option === value} onChange={() => onChange(option)} />
          {options[option]}
        </label>
      ))}
    </div>
  );
}
