import { ToggleGroup } from 'radix-ui';
import type { ReactElement } from 'react';

export interface ChoiceProps<T extends string> {
  readonly label: string;
  readonly value: T;
  /** Each value's caption. */
  readonly options: Readonly<Record<T, string>>;
  readonly onChange: (value: T) => void;
}

export function Segmented<T extends string>({ label, value, options, onChange }: ChoiceProps<T>): ReactElement {
  return (
    <ToggleGroup.Root
      type="single"
      className="segmented"
      aria-label={label}
      value={value}
      onValueChange={(chosen) => {
        if (chosen !== '') onChange(chosen as T);
      }}
    >
      {Object.entries<string>(options).map(([option, caption]) => (
        <ToggleGroup.Item key={option} value={option}>
          {caption}
        </ToggleGroup.Item>
      ))}
    </ToggleGroup.Root>
  );
}
