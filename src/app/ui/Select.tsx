import type { ReactElement } from 'react';
import type { ChoiceProps } from './Segmented';

export function Select<T extends string>({ label, value, options, onChange }: ChoiceProps<T>): ReactElement {
  return (
    <select aria-label={label} value={value} onChange={({ target }) => onChange(target.value as T)}>
      {Object.entries<string>(options).map(([option, caption]) => (
        <option key={option} value={option}>
          {caption}
        </option>
      ))}
    </select>
  );
}
