import { memo, type ReactElement } from 'react';
import type { PatientSummary } from '../../core/patient/summary';
import type { Outline } from '../../runtime/reader';
import { useOpenCase } from '../case/case-store';
import { cssColour } from '../ui/colours';

export function colourOf({ structures }: PatientSummary, name: string): string {
  return cssColour(structures.find((structure) => structure.name === name)?.colour ?? [160, 160, 160]);
}

export const Outlines = memo(function Outlines({
  outlines,
  lineWidth,
}: {
  readonly outlines: readonly Outline[];
  readonly lineWidth: number;
}): ReactElement {
  const { patient } = useOpenCase();
  return (
    <g fill="none" strokeWidth={lineWidth} strokeLinejoin="round">
      {outlines.map(({ name, rings }) => (
        <path
          key={name}
          d={rings.map((ring) => `M${[...ring].map((value) => value.toFixed(2)).join(' ')}Z`).join('')}
          stroke={colourOf(patient, name)}
        />
      ))}
    </g>
  );
});
