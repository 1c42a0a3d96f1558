import type { VNode } from 'preact';
import type { PeriodView } from '../../view.js';
import type { Select } from '../use-selection.js';

/** The period and the part that the drawing and the demand chart both show. */
export interface Focus {
  periods: PeriodView[];
  shown: PeriodView;
  parts: string[];
  part: string | undefined;
  select: Select;
}

export function PartPicker({ parts, part, select }: Pick<Focus, 'parts' | 'part' | 'select'>): VNode {
  return (
    <select
      aria-label="Part"
      value={part ?? ''}
      onChange={({ currentTarget }) => select({ part: currentTarget.value || undefined })}
    >
      <option value="">All parts</option>
      {parts.map((id) => (
        <option key={id} value={id}>
          {id}
        </option>
      ))}
    </select>
  );
}
