import type { ReactElement } from 'react';
import { indices } from '../../core/numbers';
import type { Verdict } from '../../core/preselect/pick';

const STAR = indices(10)
  .map((corner) => {
    const [radius, angle] = [corner % 2 === 0 ? 9 : 4.2, (corner * Math.PI) / 5];
    return `${radius * Math.sin(angle)},${-radius * Math.cos(angle)}`;
  })
  .join(' ');

/** A plan on a plot, centred on the origin: a star if suggested, a dot if realistic, else a ring. */
export function PlanMark({
  colour,
  suggested,
  realistic,
  selected,
}: Verdict & { readonly colour: string; readonly selected: boolean }): ReactElement {
  return (
    <>
      {selected && <circle r={11.5} fill="none" stroke="var(--ink)" strokeWidth={1.5} pointerEvents="none" />}
      {suggested ? (
        <polygon points={STAR} fill={colour} stroke="var(--ink)" strokeWidth={0.75} />
      ) : (
        <circle r={4.5} fill={realistic ? colour : 'var(--surface)'} stroke={colour} strokeWidth={2} />
      )}
    </>
  );
}
