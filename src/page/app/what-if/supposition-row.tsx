import type { VNode } from 'preact';
import type { Names, PlantView } from '../../view.js';
import { Icon } from '../ui/icon.js';
import { type Field, fieldsOf, type Supposition, SUPPOSITIONS, valueOf } from './suppositions.js';

interface Props {
  supposition: Supposition;
  position: number;
  view: PlantView;
  onChange: (supposition: Supposition) => void;
  onRemove?: () => void;
}

const optionsOf = (values: string[]): VNode[] =>
  values.map((value) => (
    <option key={value} value={value}>
      {value}
    </option>
  ));

export function SuppositionRow({ supposition, position, view, onChange, onRemove }: Props): VNode {
  const control = (field: Field): VNode => {
    const { key, input } = field;
    const value = valueOf(supposition, field, view);
    const enter = (text: string): void =>
      onChange({ ...supposition, typed: { ...supposition.typed, [key]: text } });
    return input in view.names ? (
      <select required value={value} onChange={({ currentTarget }) => enter(currentTarget.value)}>
        {optionsOf(view.names[input as keyof Names])}
      </select>
    ) : (
      <input
        type="number"
        required
        min={input === 'signed' ? undefined : input === 'period' ? 1 : 0}
        step={input === 'decimal' ? 'any' : 1}
        value={value}
        onInput={({ currentTarget }) => enter(currentTarget.value)}
      />
    );
  };
  return (
    <div class="supposition" role="group" aria-label={`Supposition ${position}`}>
      <label class="field kind">
        {position === 1 ? 'Suppose that' : 'And that'}
        <select
          value={supposition.label}
          onChange={({ currentTarget }) =>
            onChange({ ...supposition, label: currentTarget.value as Supposition['label'] })
          }
        >
          {optionsOf(Object.keys(SUPPOSITIONS))}
        </select>
      </label>
      {fieldsOf(supposition).map((field) => (
        <label key={field.key} class="field">
          {field.label}
          {control(field)}
        </label>
      ))}
      {onRemove && (
        <button type="button" aria-label={`Remove supposition ${position}`} onClick={onRemove}>
          <Icon name="cross" />
        </button>
      )}
    </div>
  );
}
